import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { VM } from '../api/index.ts';

function evaluate(program) {
  const traces = [];
  const vm = new VM({ onTrace: (line) => traces.push(line.split(' ').at(-1)) });
  return { value: vm.evaluateSnippet(program, { as: 'value' }), traces };
}

const walk = (wanted, array) => array.find((element) => element >= wanted) === wanted;

test('searches of one array, its slices and its extensions give what a walk gives, set or not', () => {
  const swaps = fc.array(fc.tuple(fc.nat(199), fc.nat(199)), { maxLength: 2 });
  const searches = fc.array(fc.tuple(fc.nat(420), fc.nat(3), fc.nat(150)), { minLength: 30, maxLength: 60 });
  const property = fc.property(fc.noBias(swaps), fc.noBias(searches), fc.boolean(), (pairs, queries, isKeyed) => {
    const array = Array.from({ length: 200 }, (_, index) => 2 * index);
    for (const [one, other] of pairs) [array[one], array[other]] = [array[other], array[one]];
    const cases = queries.map(([wanted, kind, cut]) => {
      const [code, model] = [
        ['a', array],
        [`a[${cut}:]`, array.slice(cut)],
        [`a[:${cut}]`, array.slice(0, cut)],
        [`a + [${400 + (cut % 20)}]`, [...array, 400 + (cut % 20)]],
      ][kind];
      return [`std.setMember(${wanted}, ${code}${isKeyed ? ', function(x) x + 1' : ''})`, walk(wanted, model)];
    });
    assert.deepEqual(
      evaluate(`local a = [${array}]; [${cases.map(([code]) => code)}]`).value,
      cases.map(([, answer]) => answer),
    );
  });
  fc.assert(property, { seed: 17, numRuns: 100 });
});

test('a search evaluates just the elements that a walk would', () => {
  const set = "local s = std.makeArray(100, function(i) if i == 60 then error 'reached' else i);";
  assert.deepEqual(evaluate(`${set} [std.setMember(x, s) for x in [59, 3, 58.5]]`).value, [true, true, false]);
  assert.throws(() => evaluate(`${set} [std.setMember(x, s) for x in [59, 70]]`), { message: 'reached' });
  assert.throws(() => evaluate(`${set} [std.setMember(x, s) for x in [59, 'a']]`), { message: /Unexpected type/ });
});

test('key functions of the same code are told apart by what they capture', () => {
  const search = (keyOf) => `[std.setMember(x, s, ${keyOf}) for x in [99, 50] for sign in [1, -1]]`;
  const keyFunctions = [
    'function(x) sign * x',
    '(function(factor) function(x) factor * x)(sign)',
    '{ factor: sign, key(x): self.factor * x }.key',
    '({ factor: sign } + { key(x): super.factor * x }).key',
    '{ local factor = sign, key: function(x, y=factor) y * x }.key',
  ];
  for (const keyOf of keyFunctions) {
    const { value } = evaluate(`local s = std.range(0, 99); ${search(keyOf)}`);
    assert.deepEqual(value, [true, false, true, false], keyOf);
  }
});

test('a key function that traces does so in every search', () => {
  const { traces } = evaluate(
    "local s = std.range(0, 99); [std.setMember(40, s, function(x) std.trace('' + x, x)) for _ in [1, 2]]",
  );
  assert.equal(traces.length, 2 * 42);
});

test('keys are not carried from one evaluation to the next', () => {
  const vm = new VM().extCode('sign', '1');
  const program = `local s = std.objectFields({ ['' + i]: 0 for i in std.range(100, 199) });
    std.setMember('150', s, function(x) std.extVar('sign') * std.parseInt(x))`;
  assert.equal(vm.evaluateSnippet(program), 'true\n');
  assert.equal(vm.extCode('sign', '-1').evaluateSnippet(program), 'false\n');
});
