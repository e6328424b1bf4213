import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { MemoryImporter, VM } from './index.ts';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

const CALLS = 2100;
/** Each call brings a text of its own, so that keeping anything of each would show as 8 MB. */
const unique = (call) => Buffer.from(`${call}`.padEnd(4000, 'x')).toString();

const KINDS = {
  'snippets that extend a library': (vm, text) => vm.evaluateSnippet(`(import "lib") + { b: "${text}" }`),
  'top-level arguments': (vm, text) => vm.tlaValue('t', { [text.slice(0, 4)]: text }).evaluateFile('main'),
  'external variables': (vm, text) => vm.extCode('x', `"${text}"`).evaluateSnippet('(import "lib").x'),
  'paths of snippets': (vm, text) => vm.evaluateSnippet('[import "lib", std.length(std)]', { path: text }),
  'names of native functions': (vm, text) => vm.evaluateSnippet(`std.native("${text}")`),
  errors: (vm, text) => assert.throws(() => vm.evaluateSnippet(`(import "lib").a + import "${text}"`)),
  'changed files': (vm, text, files) => {
    files.main = `(import "lib") + { b: "${text}" }`;
    vm.invalidate(['main']).evaluateFile('main');
  },
};

for (const [kind, call] of Object.entries(KINDS)) {
  test(`memory stays bounded over ever new ${kind}`, () => {
    const files = { lib: '{ a: 1, x:: std.extVar("x") }', main: 'function(t) (import "lib") + t' };
    const vm = new VM({ importer: new MemoryImporter(files) });
    // Caches fill and are emptied in turn, so it is the lowest points that must not rise.
    const lowestOver = (first) => {
      let lowest = Number.POSITIVE_INFINITY;
      for (let index = first; index < first + CALLS; index++) {
        call(vm, unique(index), files);
        if (index % 350 !== 349) continue;
        collect();
        lowest = Math.min(lowest, process.memoryUsage().heapUsed);
      }
      return lowest;
    };
    const before = lowestOver(0);
    const growth = lowestOver(CALLS) - before;
    assert.ok(growth < 4e6, `grew by ${growth} bytes`);
  });
}
