// Starts a command whose bundles are in this same file, where pack.ts has put them. They stand as strings, so that V8
// parses only those that a run loads.

import { compileFunction } from 'node:vm';
import { tuneEngine } from './engine-flags.ts';

declare const PACKED: { readonly command: string; readonly sources: Readonly<Record<string, string>> };

const loaded = new Map<string, unknown>();

function load(name: string): unknown {
  if (!name.startsWith('./')) return require(name);
  if (!loaded.has(name)) {
    const bundle = { exports: {} };
    const run = compileFunction(PACKED.sources[name], ['module', 'require', '__dirname'], { filename: name });
    run(bundle, load, __dirname);
    loaded.set(name, bundle.exports);
  }
  return loaded.get(name);
}

tuneEngine();
load(PACKED.command);
