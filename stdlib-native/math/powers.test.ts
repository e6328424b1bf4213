import assert from 'node:assert/strict';
import { test } from 'node:test';
import { exp, hypot, log, pow } from './powers.ts';

// Results are recorded from go-jsonnet v0.22.0 on amd64; NaN and the infinities stand for its errors.

test('exp has the bits of go-jsonnet', () => {
  assert.equal(exp(0), 1);
  assert.equal(exp(1), Math.E);
  assert.equal(exp(-1), 0.36787944117144233);
  assert.equal(exp(1e-20), 1);
  assert.equal(exp(100), 2.6881171418161356e43);
  assert.equal(exp(709.4), 1.2260423226426727e308);
  assert.equal(exp(709.5), Infinity);
  assert.equal(exp(-720), 2.0322308024e-313);
  assert.equal(exp(-745), 5e-324);
  assert.equal(exp(-746), 0);
  assert.equal(exp(-1e300), 0);
  assert.equal(exp(1e300), Infinity);
  assert.equal(exp(1.5), 4.481689070338065);
  assert.equal(exp(1.7), 5.4739473917272);
  assert.equal(exp(3.1), 22.197951281441632);
});

test('hypot has the bits of go-jsonnet', () => {
  assert.equal(hypot(0, 0), 0);
  assert.equal(hypot(3, -4), 5);
  assert.equal(hypot(1e300, 1e300), 1.4142135623730952e300);
  assert.equal(hypot(5e-324, 5e-324), 5e-324);
  assert.equal(hypot(1.7e308, 1.7e308), Infinity);
});

test('log has the bits of go-jsonnet', () => {
  assert.equal(log(0), -Infinity);
  assert.equal(log(-1), NaN);
  assert.equal(log(1), 0);
  assert.equal(log(10), Math.LN10);
  assert.equal(log(1000), 6.907755278982137);
  assert.equal(log(0.001), -6.907755278982137);
  assert.equal(log(5e-324), -709.0895657128241);
  assert.equal(log(1e308), 709.1962086421661);
  assert.equal(log(Math.SQRT1_2), -0.3465735902799726);
  assert.equal(log(5.4), 1.6863989535702286);
  assert.equal(log(14), 2.639057329615259);
  assert.equal(log(23.2), 3.144152278672264);
});

test('pow has the bits of go-jsonnet', () => {
  assert.equal(pow(0, 0), 1);
  assert.equal(pow(-0, 3), -0);
  assert.equal(pow(0, -1), Infinity);
  assert.equal(pow(10, 23), 1e23);
  assert.equal(pow(10, 308), 1.0000000000000006e308);
  assert.equal(pow(10, 309), Infinity);
  assert.equal(pow(10, -5), 0.00001);
  assert.equal(pow(10, -320), 1e-320);
  assert.equal(pow(2, -1074), 5e-324);
  assert.equal(pow(2, 0.5), Math.SQRT2);
  assert.equal(pow(2, -0.5), 0.7071067811865475);
  assert.equal(pow(2, 0.3), 1.2311444133449163);
  assert.equal(pow(7, -2.8), 0.0043025456606255175);
  assert.equal(pow(-8, 1.5), NaN);
  assert.equal(pow(-2, 3), -8);
  assert.equal(pow(-1, 1e300), 1);
  assert.equal(pow(0.5, 1e300), 0);
  assert.equal(pow(2, 10000000000000000000), Infinity);
  assert.equal(pow(0.1, 7), 1.0000000000000007e-7);
  assert.equal(pow(0.2, 7), 0.00001280000000000001);
  assert.equal(pow(0.3, 7), 0.00021869999999999998);
});
