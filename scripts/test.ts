// Runs the test files that are named, or else all of them. Node 20 cannot find TypeScript tests by itself.

import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

/** Tests that need more than Node are named `*.SUITE.test.ts`, and run by `--suite SUITE`. */
const SUITE = /\.(browser|bazel)\.test\.ts$/;

const words = process.argv.slice(2);
const suite = words[0] === '--suite' ? words.splice(0, 2)[1] : undefined;

function testsUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return /^(\.|node_modules$|dist$)/.test(entry.name) ? [] : testsUnder(path);
    return path.endsWith('.test.ts') && SUITE.exec(path)?.[1] === suite ? [path] : [];
  });
}

const files = words.length > 0 ? words : testsUnder('.');
const { status } = spawnSync(process.execPath, ['--require', 'tsx/cjs', '--test', '--test-reporter=spec', ...files], {
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
