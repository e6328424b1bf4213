// Runs the test files that are named, or else all of them. Node 20 cannot find TypeScript tests by itself.

import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

/** These need more than Node, and have scripts of their own. */
const SEPARATE = /\.(browser|bazel)\.test\.ts$/;

function testsUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return /^(\.|node_modules$|dist$)/.test(entry.name) ? [] : testsUnder(path);
    return path.endsWith('.test.ts') && !SEPARATE.test(path) ? [path] : [];
  });
}

const named = process.argv.slice(2);
const files = named.length > 0 ? named : testsUnder('.');
const { status } = spawnSync(process.execPath, ['--import', 'tsx', '--test', '--test-reporter=spec', ...files], {
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
