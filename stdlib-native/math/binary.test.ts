import assert from 'node:assert/strict';
import { test } from 'node:test';
import { frexp, ldexp } from './binary.ts';

/** A number with its std.mantissa and std.exponent, recorded from go-jsonnet v0.22.0. */
const SPLITS = [
  [0, 0, 0],
  [-0, -0, 0],
  [1, 0.5, 1],
  [-10, -0.625, 4],
  [0.1, 0.8, -3],
  [5e-324, 0.5, -1073],
  [1e-310, 0.5752618031559393, -1029],
  [2.2250738585072014e-308, 0.5, -1021],
  [1.7976931348623157e308, 0.9999999999999999, 1024],
];

test('frexp splits as go-jsonnet does, and ldexp joins again', () => {
  for (const [x, mantissa, exponent] of SPLITS) {
    assert.deepEqual(frexp(x), [mantissa, exponent]);
    assert.equal(ldexp(mantissa, exponent), x);
  }
});

test('ldexp rounds once at the ends of the range', () => {
  assert.equal(ldexp(1, -1075), 0);
  assert.equal(ldexp(1.0000000000000002, -1075), 5e-324);
  assert.equal(ldexp(-1, -1e9), -0);
  assert.equal(ldexp(5e-324, 1074), 1);
  assert.equal(ldexp(1, 1024), Infinity);
  assert.equal(ldexp(0, 5000), 0);
});
