// Starts a command's bundle from V8's code cache, which spares parsing and compiling it. Every command's entry in
// `dist` is this file; the build fills in BUNDLE.

import fs = require('node:fs');
import vm = require('node:vm');
import tuneEngine = require('./engine-flags.cts');

declare const BUNDLE: string;

/** Set while the build runs the commands on sample input, so that the caches hold all that a real run compiles. */
const isRecording = process.env.BYTESONNET_RECORD_CODE_CACHE === '1';

const loaded = new Map<string, unknown>();

function load(name: string): unknown {
  if (!name.startsWith('bundle:')) return require(name);
  if (!loaded.has(name)) loaded.set(name, runBundle(`${__dirname}/bundles/${name.slice('bundle:'.length)}`));
  return loaded.get(name);
}

function runBundle(stem: string): unknown {
  const filename = `${stem}.js`;
  // V8 checks a cache against its own version and flags, and compiles from the source if they differ.
  const cachePath = `${stem}.cache`;
  const cachedData = fs.existsSync(cachePath) ? fs.readFileSync(cachePath) : undefined;
  const script = new vm.Script(fs.readFileSync(filename, 'utf8'), { filename, cachedData });
  if (isRecording) process.on('exit', () => fs.writeFileSync(cachePath, script.createCachedData()));
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, load, __dirname);
  return bundle.exports;
}

tuneEngine();
load(`bundle:${BUNDLE}`);
