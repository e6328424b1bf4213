// The library and the threads start without the launcher. This runs first in their entries, and puts the core into Node's
// table of modules from V8's code cache, which takes 6% off a first call. Where anything is unusual, as under a
// user's bundler or a test runner's sandbox, it does nothing, and the core is required as any module is.

import { readFileSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { basename, join } from 'node:path';
import { runInThisContext } from 'node:vm';
import { CodeCache } from './code-cache.ts';
import { engineTag } from './engine-flags.ts';

const CORE = 'core.cjs';

function isUsual(): boolean {
  const { versions, env } = process;
  return (
    typeof __filename === 'string' &&
    basename(__filename) === 'bin-launcher-preload.cjs' &&
    versions.bun === undefined &&
    versions.deno === undefined &&
    !env.NODE_DISABLE_COMPILE_CACHE &&
    // In a sandbox, the core would get other built-in classes than its caller's.
    runInThisContext('Object') === Object
  );
}

function preload(): void {
  const path = join(__dirname, CORE);
  const load = createRequire(path);
  if (load.cache[path] !== undefined) return;
  const tag = engineTag();
  const cache = new CodeCache(__dirname, tag);
  const core = Object.assign(new Module(path), { filename: path, loaded: true });
  cache.compile(CORE, readFileSync(path)).runInThisContext()(core, load, __dirname);
  load.cache[path] = core;
  // If the host has changed V8's flags since, the next start would refuse what is saved now.
  process.once('exit', () => engineTag() === tag && cache.save());
}

try {
  if (isUsual()) preload();
} catch {}
