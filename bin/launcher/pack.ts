// Packs the `jsonnet` command into one executable file, for a build tool that gives an action no more than that: see
// bazel/command.bzl. It runs from `dist/bundles`, as `node THIS NODE_PATH_FILE OUTPUT`.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shellWord } from '../../system/shell.ts';

const COMMAND = './bin-jsonnet.cjs';

/** The sources of a bundle and of all that it may load, by the names that they require each other by. */
function sourcesFrom(first: string): Record<string, string> {
  const sources: Record<string, string> = {};
  const names = new Set([first]);
  for (const name of names) {
    sources[name] = readFileSync(join(__dirname, name), 'utf8');
    for (const [, required] of sources[name].matchAll(/\brequire\("(\.\/[\w-]+\.cjs)"\)/g)) names.add(required);
  }
  return sources;
}

/** Both a shell script and JavaScript. To the shell, `:` does nothing; to Node, the rest of its line is a comment. */
function header(node: string): string {
  return `#!/bin/sh\n':' //; node=${shellWord(node)}; [ -x "$node" ] || node=node; exec "$node" "$0" "$@"`;
}

const [nodePathFile, output] = process.argv.slice(2);
const lines = [
  header(readFileSync(nodePathFile, 'utf8')),
  `const PACKED = ${JSON.stringify({ command: COMMAND, sources: sourcesFrom(COMMAND) })};`,
  readFileSync(require.resolve('./packed-launcher.ts'), 'utf8'),
];
writeFileSync(output, lines.join('\n'), { mode: 0o755 });
