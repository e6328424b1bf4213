import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { MemoryImporter, StaticError, VM } from './index.ts';

const value = (vm, code) => vm.evaluateSnippetAsync(code, { as: 'value' });

function slow(files) {
  const memory = new MemoryImporter(files);
  return { import: (from, path) => setImmediate().then(() => memory.import(from, path)) };
}

/** The test settles each import itself. */
function manual() {
  const waiting = [];
  const ask = (_, path) =>
    new Promise((resolve, reject) =>
      waiting.push({ give: (contents) => resolve({ contents, foundAt: path }), reject }),
    );
  return { waiting, import: ask };
}

test('an import may wait anywhere, and nothing is evaluated twice', async () => {
  const files = Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`f${index}`, `std.trace("f", ${index})`]));
  files.main = `
    local down(n) = if n == 0 then import "f0" else 1 + down(n - 1), count = std.native("count");
    function(argument) {
      assert (import "f1") == 1,
      deep: std.trace("deep", down(1000)),
      folded: std.foldl(function(sum, n) count(sum) + n + import "f2", [1, import "f3"], 0),
      sorted: std.sort([3, import "f4", 1], function(n) std.trace("key", n) * -(import "f5")),
      text: "%s %s" % [{ a: count(import "f6") }, importstr "f7"],
      yaml: std.manifestYamlDoc({ a: [import "f8"] }),
      [std.toString(import "f9")]: [argument, std.extVar("code")],
    }`;
  const outcome = async (importer, method, as) => {
    const events = [];
    const vm = new VM({ importer, maxStack: 2000, onTrace: (line) => events.push(line) });
    vm.nativeFunction('count', ['n'], (n) => events.push(n) && n);
    vm.tlaCode('argument', 'import "f10"').extCode('code', 'import "f11"');
    return [await vm[method]('main', { as }), events];
  };
  for (const as of ['text', 'value', 'multi']) {
    const expected = await outcome(new MemoryImporter(files), 'evaluateFile', as);
    assert.deepEqual(await outcome(slow(files), 'evaluateFileAsync', as), expected);
  }
});

test('a rejection is the cause of a located error, and every fault is a rejection', async () => {
  const cause = new Error('down');
  const vm = new VM({ importer: { import: () => Promise.reject(cause) } });
  await assert.rejects(value(vm, '[import "a"]'), (error) => {
    return error.cause === cause && error.frames[0].location.begin.column === 2;
  });
  await assert.rejects(value(vm, '{'), StaticError);
  await assert.rejects(value(vm, 1), TypeError);
  assert.throws(() => vm.evaluateSnippet('import "a"'), /use one of the Async methods/);
});

test('calls that overlap each see the variables of their own moment', async () => {
  const vm = new VM({ importer: slow({ lib: '[import "other", std.extVar("n"), std.native("n")()]', other: '0' }) });
  const numbers = Array.from({ length: 10 }, (_, n) => n);
  for (const _ of [1, 2]) {
    const calls = numbers.map((n) => {
      vm.extValue('n', n).tlaValue('n', n);
      return value(
        vm.nativeFunction('n', [], () => n),
        'function(n) (import "lib") + [if n == 4 then error "four" else n]',
      );
    });
    const results = (await Promise.allSettled(calls)).map(({ value, reason }) => value ?? reason.message);
    assert.deepEqual(
      results,
      numbers.map((n) => (n === 4 ? 'four' : [0, n, n, n])),
    );
  }
});

test('a call does not pass an object whose assertion another call is still waiting for', async () => {
  const vm = new VM({ importer: slow({ lib: '{ assert import "verdict" : "refused", a: 1 }', verdict: 'false' }) });
  const first = assert.rejects(value(vm, '(import "lib").a'), /refused/);
  await setImmediate();
  await Promise.all([first, assert.rejects(value(vm, '(import "lib").a'), /refused/)]);
});

test('what was read before an invalidate is not kept by a call that was under way', async () => {
  const importer = manual();
  const vm = new VM({ importer });
  const first = value(vm, 'import "a"');
  vm.invalidate(['a']);
  importer.waiting[0].give('"old"');
  assert.equal(await first, 'old');
  const second = value(vm, 'import "a"');
  importer.waiting[1].give('"new"');
  assert.equal(await second, 'new');
});

for (const [name, settle] of [
  ['an answer', ({ give }) => give('"late"')],
  ['a refusal', ({ reject }) => reject(new Error('late'))],
]) {
  test(`${name} that comes after the time limit does not reach the next call`, async (context) => {
    context.mock.timers.enable({ apis: ['setTimeout', 'Date'] });
    const importer = manual();
    const vm = new VM({ importer, limits: { timeoutMs: 50 } });
    const first = value(vm, '[import "a"]');
    context.mock.timers.tick(51);
    await assert.rejects(first, (error) => /timed out/.test(error.message) && error.frames[0].location !== null);
    settle(importer.waiting[0]);
    await setImmediate();
    const second = value(vm, 'import "a"');
    importer.waiting[1]?.give('"fresh"');
    assert.equal(await second, 'fresh');
  });
}
