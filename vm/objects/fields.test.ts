import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MemoryImporter, VM } from '../../api/index.ts';

const RECURSIONS = {
  'a local of a comprehension': "{ local v = f(n - 1) + 1, [k]: v for k in ['a'] }.a",
  'a local of a comprehension that adds': "({ a: 1 } + { local v = f(n - 1), [k]+: v for k in ['a'] }).a",
  'a local of a literal': '{ local v = f(n - 1) + 1, a: v }.a',
  'a patch': 'std.mergePatch({ a: { b: 0 } }, { a: { b: f(n - 1) + 1 } }).a.b',
  'the target of a patch': 'std.mergePatch({ a: { b: f(n - 1) + 1 } }, { a: { c: 0 } }).a.b',
  'a pruned field': "std.prune({ local v = f(n - 1) + 1, [k]: v for k in ['a'] }).a",
  'a mapped field': 'std.mapWithKey(function(k, v) v + 1, { a: f(n - 1) }).a',
  'an assertion': '{ local v = f(n - 1) + 1, assert v > 0, a: v }.a',
};

for (const [name, step] of Object.entries(RECURSIONS)) {
  test(`a recursion through ${name} goes on where it was suspended`, () => {
    const program = `local f(n) = if n == 0 then 0 else ${step}; f(400)`;
    assert.equal(new VM({ maxStack: 10_000 }).evaluateSnippet(program, { as: 'value' }), 400);
  });
}

const WIDE = "local wide = { ['k' + i]: i for i in std.range(1, 600) };";
const evaluate = (program) => new VM().evaluateSnippet(`${WIDE} ${program}`, { as: 'value' });

test('a fold that adds an object to its own patched copy does not double', () => {
  const step = "o + std.mergePatch(o, { k1: null, ['n' + i]: i })";
  assert.equal(evaluate(`std.length(std.foldl(function(o, i) ${step}, std.range(1, 40), wide))`), 640);
});

test('a patched large object is as strict as a copy', () => {
  const patched = (target) => `std.mergePatch(std.mergePatch(${target}, { x: 1 }), { y: 2 })`;
  assert.throws(() => evaluate(`${patched("wide { x: error 'old' }")}.x`), /old/);
  assert.throws(() => evaluate(`${patched("wide { assert false : 'checked' }")}.k1`), /checked/);
  assert.equal(evaluate(`${patched("wide { assert false, x: error 'old' }")}.y`), 2);
  assert.equal(evaluate(`(${patched('wide { z: self.k1 }')} + { k1: 5 }).z`), 1);
  assert.throws(() => evaluate('(std.mergePatch(wide, { k1: null }) + { a: 1 }).k1'), /Field does not exist: k1/);
});

test('an assertion that failed for one large object fails for the next', () => {
  const vm = new VM({ importer: new MemoryImporter({ lib: `${WIDE} wide { assert 1 > 2 : 'never' }` }) });
  for (const name of ['a', 'b']) assert.throws(() => vm.evaluateSnippet(`((import 'lib') { ${name}: 1 }).k1`), /never/);
});

test('an assertion about self is checked for each large object', () => {
  const program = "local base = wide { assert self.k1 == 1 : 'changed' }; [base.k2, (base { k1: 2 }).k2]";
  assert.throws(() => evaluate(program), /changed/);
});

test('doubling an object with a removed key ends with a message', () => {
  const program = 'std.foldl(function(o, i) o + o, std.range(1, 30), std.objectRemoveKey({ a+: 1 }, "b")).a';
  assert.throws(() => evaluate(program), /sum of more than 16777216 objects/);
});

test('repeats that are far apart are left out before they reach the limit', () => {
  const far = 'std.foldl(function(v, j) v { ["x" + j]: i }, std.range(1, 20), o)';
  assert.equal(evaluate(`std.length(std.foldl(function(o, i) o + ${far}, std.range(1, 60), wide))`), 620);
});
