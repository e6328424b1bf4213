import assert from 'node:assert/strict';
import { test } from 'node:test';
import { VM } from '../../api/index.ts';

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
