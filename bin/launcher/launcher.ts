// Starts a command's bundles from V8's code cache, which spares parsing and compiling them. Every command's entry in
// `dist` is this file; the build fills in BUNDLE.

import { readFileSync } from 'node:fs';
import { CodeCache } from './code-cache.ts';
import { engineTag, tuneEngine } from './engine-flags.ts';

declare const BUNDLE: string;

/** Once V8's flags have changed, Node's own modules lose their code cache, and take three times as long to load. */
const NEEDED_BY = new Map([
  ['warm', ['node:child_process', 'node:os']],
  ['build', ['node:crypto', 'node:os']],
]);

for (const name of NEEDED_BY.get(process.argv[2]) ?? []) require(name);
tuneEngine();
const folder = `${__dirname}/bundles`;
const cache = new CodeCache(folder, engineTag());
const loaded = new Map<string, unknown>();

/** The `require` of the bundles, which name each other by relative paths. */
function load(name: string): unknown {
  if (!name.startsWith('./')) return require(name);
  if (!loaded.has(name)) loaded.set(name, runBundle(name.slice(2)));
  return loaded.get(name);
}
load.resolve = (name: string): string => (name.startsWith('./') ? folder + name.slice(1) : require.resolve(name));

function runBundle(name: string): unknown {
  const bundle = { exports: {} };
  cache.compile(name, readFileSync(`${folder}/${name}`)).runInThisContext()(bundle, load, folder);
  return bundle.exports;
}

process.on('exit', () => cache.save());
load(BUNDLE);
