// The playground's dependencies are its own, so that nobody gets them who only wants the evaluator.

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Installs them, unless what is there came from this very lock file. */
export function install(): void {
  const folder = join(__dirname, '..');
  const lock = readFileSync(join(folder, 'package-lock.json'), 'utf8');
  const stamp = join(folder, 'node_modules/.installed-lock.json');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) return;
  console.log("Installing the playground's dependencies…");
  // Through the shell, since npm is a batch file on Windows.
  const { status } = spawnSync('npm ci --prefix . --ignore-scripts', { cwd: folder, shell: true, stdio: 'inherit' });
  if (status !== 0)
    throw new Error(`The playground's dependencies could not be installed: npm ci failed in ${folder}.`);
  writeFileSync(stamp, lock);
}
