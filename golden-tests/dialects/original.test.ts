// Random documents, built by us and by the npm package. They keep to the forms that the package gets right.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { build } from '../../api/structured-json.ts';

const original: typeof build = require('structured-json').build;

const scalar = fc.constantFrom(0, 1, 2, 3, 'text', true, false, '<= on', '<= plain.x', '<= plain << other');
const flat = fc.dictionary(fc.constantFrom('x', 'y', 'z'), scalar, { maxKeys: 2 });
const block = fc.oneof(flat, fc.constantFrom('<= plain', '<= $mixin'));

function object(depth: number): fc.Arbitrary<object> {
  // The package fails on a `<<` that reaches the root.
  const upward = ['<<', '<< <<', '<< << <<'].slice(0, depth);
  const entries: fc.Arbitrary<[string, unknown]>[] = [
    fc.tuple(fc.constantFrom('x', 'y', 'z'), scalar),
    fc.tuple(fc.constantFrom(...upward, '>>', '>> >>', '>>? on', '<<? on plain.x'), block),
    fc.tuple(fc.constantFrom('>>? off', '<<? on absent'), fc.constant({ x: 9 })),
  ];
  if (depth < 4) {
    const child = fc.tuple(fc.constantFrom('a', 'b', 'c'), object(depth + 1));
    entries.push(child, child);
  }
  return fc.array(fc.oneof(...entries), { maxLength: 5 }).map(Object.fromEntries);
}

test('defaults, conditions and merges agree with the package, and so does the order of names', () => {
  const head = { on: true, off: 0, plain: { x: 7 }, other: { y: 8, x: 6 }, $mixin: { z: 5, '<<': { y: 4 } } };
  const agrees = (body: object) => {
    const source = { ...head, body };
    assert.equal(JSON.stringify(build(source)), JSON.stringify(original(source)));
  };
  fc.assert(fc.property(object(1), agrees), { seed: 1, numRuns: 1000 });
});
