// Starts a command's bundles from V8's code cache, which spares parsing and compiling them. Every command's entry in
// `dist` is this file; the build fills in BUNDLE.

import { accessSync, constants, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { tuneEngine } from './engine-flags.ts';

declare const BUNDLE: string;

const engineTag = tuneEngine();
const folder = `${__dirname}/bundles`;
const loaded = new Map<string, unknown>();

/** The `require` of the bundles, which name each other by relative paths. */
function load(name: string): unknown {
  if (!name.startsWith('./')) return require(name);
  if (!loaded.has(name)) loaded.set(name, runBundle(folder + name.slice(1)));
  return loaded.get(name);
}
load.resolve = (name: string): string => (name.startsWith('./') ? folder + name.slice(1) : require.resolve(name));

function runBundle(filename: string): unknown {
  const source = readFileSync(filename);
  let script = compile(filename, source, process.versions.v8);
  // V8 takes a cache only under the flags that it was made with, and the user may have given others.
  if (script.cachedDataRejected) script = compile(filename, source, engineTag);
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, load, folder);
  return bundle.exports;
}

function compile(filename: string, source: Buffer, tag: string | number): Script {
  const cachePath = `${filename}.${tag}.cache`;
  const cachedData = readCache(cachePath, source);
  const script = new Script(`(function (module, require, __dirname) {${source}\n})`, { filename, cachedData });
  if (cachedData === undefined) process.on('exit', () => writeCache(cachePath, source, script));
  return script;
}

/**
 * V8 checks only a cache's version, its flags and the source's length, and crashes on other damage. So the file holds
 * the source and then the cache twice: comparing them is ten times as quick as a checksum in JavaScript not yet compiled.
 */
function readCache(path: string, source: Buffer): Buffer | undefined {
  try {
    const file = readFileSync(path);
    const middle = (source.length + file.length) / 2;
    const data = file.subarray(source.length, middle);
    const isSound = source.equals(file.subarray(0, source.length)) && data.equals(file.subarray(middle));
    return isSound && data.length > 0 ? data : undefined;
  } catch {
    return undefined;
  }
}

/** At exit, so that it holds all that the run compiled. Where it cannot be written, commands start a little later. */
function writeCache(path: string, source: Buffer, script: Script): void {
  try {
    accessSync(folder, constants.W_OK);
    const data = script.createCachedData();
    writeFileSync(`${path}.${process.pid}`, Buffer.concat([source, data, data]));
    renameSync(`${path}.${process.pid}`, path);
  } catch {}
}

load(BUNDLE);
