// Objects, arrays and strings share structure with their extensions. Each test grows a family of values from one
// another, reads them in any order, and compares them with a plain model in which everything is copied.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { VM } from '../../api/index.ts';

const RUNS = { seed: 1, numRuns: 60 };

/** `from` and `other` choose earlier members of the family. */
const steps = (kinds, sizes) =>
  fc.array(
    fc.record({
      kind: fc.constantFrom(...kinds),
      from: fc.nat(),
      other: fc.nat(),
      size: fc.constantFrom(...sizes),
      order: fc.nat(9),
    }),
    { minLength: 3, maxLength: 9 },
  );

/** Each member is looked at twice: once at some point, and again when all have been made. */
function checkFamily(first, history, grow, look, expected) {
  const models = [first.model];
  let program = `${first.prelude ?? ''} local look(v) = ${look}; local v0 = ${first.code};`;
  for (const step of history) {
    const [from, other] = [step.from % models.length, step.other % models.length];
    const [code, model] = grow(step, models.length, `v${from}`, models[from], `v${other}`, models[other]);
    program += `local v${models.length} = ${code};`;
    models.push(model);
  }
  const members = [...models.keys()];
  const reads = [...members.toSorted((a, b) => (history[a]?.order ?? 5) - (history[b]?.order ?? 5)), ...members];
  assert.deepEqual(
    new VM({ maxStack: 100_000 }).evaluateSnippet(`${program} [${reads.map((at) => `look(v${at})`)}]`, { as: 'value' }),
    reads.map((at) => expected(models[at])),
  );
}

const SEQUENCE_STEPS = ['append', 'prepend', 'join', 'head', 'tail', 'fold'];

/** The model is an array of elements. `spell` gives the code for one. */
const growSequence = (element, spell) => (step, id, code, model, otherCode, otherModel) => {
  const added = Array.from({ length: step.size }, (_, at) => element(id, at));
  return {
    append: [`${code} + ${spell(added)}`, [...model, ...added]],
    prepend: [`${spell(added)} + ${code}`, [...added, ...model]],
    join: [`${code} + ${otherCode}`, [...model, ...otherModel]],
    head: [
      `${code}[:std.max(0, std.length(${code}) - ${step.size})]`,
      model.slice(0, Math.max(0, model.length - step.size)),
    ],
    tail: [`${code}[${step.size}:]`, model.slice(step.size)],
    fold: [
      `std.foldl(function(v, x) assert std.length(v) >= 0; v + (if std.isString(v) then x else [x]), ${spell(added)}, ${code})`,
      [...model, ...added],
    ],
  }[step.kind];
};

test('extending an array changes no other', () => {
  const grow = growSequence((id, at) => (id % 3) * 1000 + at, JSON.stringify);
  const first = { code: 'std.range(0, 39)', model: [...Array(40).keys()] };
  fc.assert(
    fc.property(steps(SEQUENCE_STEPS, [0, 1, 2, 31, 33, 127, 300]), (history) =>
      checkFamily(first, history, grow, 'v', (model) => model),
    ),
    RUNS,
  );
});

test('extending a string changes no other', () => {
  const grow = growSequence(
    (id, at) => ['a', '😀', 'é', '\uffff', '𝄞'][(id + at * at) % 5],
    (characters) => JSON.stringify(characters.join('')),
  );
  const first = { code: "std.repeat('x😀', 550)", model: [...'x😀'.repeat(550)] };
  const expected = (model) => [model.length, model.slice(-3).join(''), model.slice(1).join(''), model.join('')];
  fc.assert(
    fc.property(steps(SEQUENCE_STEPS, [0, 1, 2, 90, 1030]), (history) =>
      checkFamily(first, history, grow, '[std.length(v), v[-3:], v[1:], v]', expected),
    ),
    RUNS,
  );
});

/** The model is a list of layers, bottom first. Each sets one key, adds to `sum`, and may hide or show its key. */
const LAYER = `local layer(i) = local k = 'k' + i % 7;
  if i % 5 == 0 then { [k]:: [i, self.top], sum+: i, top: i }
  else if i % 5 == 1 then { [k]::: [i, self.top], sum+: i, top: i }
  else { [k]: [i, self.top], sum+: i, top: i, below: if 'top' in super then super.top };`;

function flatten(layers) {
  const fields = { sum: 0, top: layers.at(-1) };
  const hidden = new Set();
  for (const [at, id] of layers.entries()) {
    const key = `k${id % 7}`;
    fields[key] = [id, fields.top];
    fields.sum += id;
    if (id % 5 === 0) hidden.add(key);
    else if (id % 5 === 1) hidden.delete(key);
    else fields.below = layers[at - 1] ?? null;
  }
  return [Object.fromEntries(Object.entries(fields).filter(([key]) => !hidden.has(key))), Object.keys(fields).sort()];
}

function growObject({ kind, size }, id, code, model, otherCode, otherModel) {
  const added = Array.from({ length: size }, (_, at) => id * 1001 + at);
  const fold = (sum) => `std.foldl(function(o, i) ${sum}, std.range(${added[0]}, ${added.at(-1)}), ${code})`;
  return {
    above: [fold('o + layer(i)'), [...model, ...added]],
    beneath: [fold('layer(i) + o'), [...added.toReversed(), ...model]],
    reading: [fold('assert o.top >= 0; o + layer(i)'), [...model, ...added]],
    join: [`${code} + ${otherCode}`, [...model, ...otherModel]],
  }[kind];
}

test('extending an object changes no other, in short chains and long', () => {
  fc.assert(
    fc.property(steps(['above', 'beneath', 'reading', 'join'], [1, 1, 2, 5, 255, 515]), (history) =>
      checkFamily(
        { prelude: LAYER, code: 'layer(2)', model: [2] },
        history,
        growObject,
        '[v, std.objectFieldsAll(v)]',
        flatten,
      ),
    ),
    RUNS,
  );
});
