import assert from 'node:assert/strict';
import { test } from 'node:test';
import { VM } from '../../api/index.ts';

const sorted = (names: string[]) => Object.fromEntries(names.toSorted().map((name, index) => [name, `v${index}`]));

for (const [title, names] of [
  ['of every length', ['', 'a', 'bb', 'ccc', 'dddd', 'e'.repeat(70_000)]],
  ['that need an escape', ['a"b', 'c\\', 'plain']],
  ['beyond ASCII', ['plain', 'é', '日本']],
] as const) {
  test(`keys ${title} are written the same each time, at any depth and across chunks`, () => {
    const object = sorted([...names]);
    const expected = Array.from({ length: 40 }, () => [object, { inner: object }]);
    const program = `local o = ${JSON.stringify(object)}; [[o, { inner: o }] for _ in std.range(1, 40)]`;
    assert.ok(new VM().evaluateSnippet(program) === `${JSON.stringify(expected, null, 3)}\n`);
  });
}

test('a key may fall on any place at the end of a chunk', () => {
  for (let shift = 0; shift < 40; shift++) {
    const expected = ['x'.repeat(shift), ...Array.from({ length: 2000 }, () => ({ first: 1, second: 2 }))];
    const program = `[std.repeat('x', ${shift})] + [{ first: 1, second: 2 } for _ in std.range(1, 2000)]`;
    assert.ok(new VM().evaluateSnippet(program) === `${JSON.stringify(expected, null, 3)}\n`, `${shift}`);
  }
});

test('another notation does not take the packed keys', () => {
  const vm = new VM();
  const lines = vm.evaluateSnippet('local o = { a: 1 }; [o for _ in std.range(1, 20)] + [std.toString(o)]').split('\n');
  assert.equal(lines.at(-3), '   "{\\"a\\": 1}"');
});
