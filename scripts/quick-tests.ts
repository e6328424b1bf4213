// Runs the unit and golden tests among the files that are named, all in this process, so that the sources are loaded
// and optimised once. Property tests make fewer runs.

import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe } from 'node:test';

const SHARE_OF_RUNS = 1 / 20;

/** End-to-end tests, the benchmark's, and those whose inputs are huge or run many times over. */
const SLOW_PATH = /^(tests|bench)[\\/]|(limits|suspension)\.test\.ts$|^api[\\/](memory|lint)\.test\.ts$/;
const STARTS_PROCESSES = /node:child_process|commands\/sandbox\.ts|new Pool\(/;
/** A property test that goes on to check how many cases of each kind it saw. */
const NEEDS_ALL_RUNS = /fc\.assert\(.*\n\s*assert\.|Object\.values\(seen\)/;

/** A test's own `numRuns` outranks fast-check's global settings, so its `assert` is wrapped instead. */
function shortenPropertyTests(): void {
  const original = require('fast-check') as typeof import('fast-check');
  const assert = (property: never, parameters: { numRuns?: number } = {}): unknown =>
    original.assert(property, { ...parameters, numRuns: Math.ceil((parameters.numRuns ?? 100) * SHARE_OF_RUNS) });
  const shortened = { ...original, assert };
  const loaded = require.cache[require.resolve('fast-check')] as NodeJS.Module;
  loaded.exports = { ...shortened, default: shortened, __esModule: true };
}

shortenPropertyTests();
for (const file of process.argv.slice(2)) {
  const source = readFileSync(file, 'utf8');
  if (SLOW_PATH.test(file) || STARTS_PROCESSES.test(source) || NEEDS_ALL_RUNS.test(source)) continue;
  describe(file, () => void require(resolve(file)));
}
