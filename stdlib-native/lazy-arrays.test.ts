import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { VM } from '../api/index.ts';

function evaluate(program) {
  const traces = [];
  const vm = new VM({ maxStack: 1e6, onTrace: (line) => traces.push(line.split(' ').at(-1)) });
  return { value: vm.evaluateSnippet(program, { as: 'value' }), traces };
}

const count = (length, from = 0) => Array.from({ length }, (_, index) => from + index);

/** Each takes code and the array that it stands for, and gives the same of a derived array. */
const DERIVATIONS = [
  (code, model) => [`std.reverse(${code})`, model.toReversed()],
  (code, model, n) => [`std.map(function(x) x + ${n}, ${code})`, model.map((x) => x + n)],
  (code, model) => [`std.mapWithIndex(function(i, x) x - i, ${code})`, model.map((x, index) => x - index)],
  (code, model, n) => [`(${code})[${n}:]`, model.slice(n)],
  (code, model, n) => [`(${code})[:-${n + 1}]`, model.slice(0, -n - 1)],
  (code, model, n) => [`(${code})[${n}::${2 + (n % 2)}]`, model.slice(n).filter((_, at) => at % (2 + (n % 2)) === 0)],
  (code, model) => [`std.repeat(${code}, 2)`, [...model, ...model]],
  (code, model, n) => [`${code} + [${n}]`, [...model, n]],
  (code, model, n) => [`std.range(1, ${n}) + ${code}`, [...count(n, 1), ...model]],
  (code, model, n) => [`std.flattenArrays([[1], ${code}, [], std.range(0, ${n})])`, [1, ...model, ...count(n + 1)]],
  (code, model, n) => [`std.join([7], [${code}, null, std.makeArray(${n}, std.id)])`, [...model, 7, ...count(n)]],
  (code, model) => [`std.flatMap(function(a) a, [${code}, [3]])`, [...model, 3]],
];

test('arrays derived from each other in any order have the right elements', () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(...DERIVATIONS), fc.nat(300)), { minLength: 1, maxLength: 9 });
  const property = fc.property(fc.noBias(steps), (chosen) => {
    let [code, model] = ['std.range(-5, 694)', count(700, -5)];
    for (const [derive, number] of chosen) [code, model] = derive(code, model, number);
    assert.equal(evaluate(code).value.join(), model.join(), code);
  });
  fc.assert(property, { seed: 21, numRuns: 250 });
});

test('an element of a long array is computed once, and only if it is read', () => {
  const { value, traces } = evaluate(`
    local made = std.makeArray(6e7, function(i) if i % 2 == 1 then error 'odd' else std.trace('made' + i, i));
    local mapped = std.map(function(x) std.trace('mapped' + x, -x), made);
    [mapped[4], std.reverse(mapped)[6e7 - 5], mapped[2::2][1], made[4], (mapped[:1000] + [0])[4], made[6]]`);
  assert.deepEqual(value, [-4, -4, -4, 4, -4, 6]);
  assert.deepEqual(traces, ['made4', 'mapped4', 'made6']);
});

test('a function that does not fit fails only when an element is read', () => {
  const wrong = 'std.map(function(x, y) x, std.range(1, 1000))';
  assert.equal(evaluate(`std.length(${wrong})`).value, 1000);
  assert.throws(() => evaluate(`${wrong}[999]`), { message: 'Missing argument: y' });
});

test('arrays may be derived from each other to any depth', () => {
  const fold = (step) => evaluate(`std.foldl(function(a, _) ${step}, std.range(1, 20000), std.range(0, 999))[5]`).value;
  assert.equal(fold('std.map(function(x) x + 1, a)'), 20_005);
  assert.equal(fold('std.repeat(a, 2)[:1000]'), 5);
  assert.equal(fold('std.reverse(a + [0])[1:]'), 5);
  assert.equal(fold('std.flattenArrays([a, a, [0]])[::2][:1000]'), 0 + Number((5n * 2n ** 20_000n) % 1000n));
});
