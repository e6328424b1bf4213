import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { metered } from './metered.ts';
import { compareStrings, concatenate, equalTexts, lengthOf, substring, wrapIfLong } from './strings.ts';

// U+FFFD sorts after a surrogate by unit, and before it by code point.
const ALPHABETS = ['a', 'ab', 'aé', 'aβ', '🙂', '🙂🙃', 'a🙂\ufffd'].map((letters) => [...letters]);
const SIZES = [0, 1, 2, 63, 64, 65, 127, 128, 129, 255, 256, 257, 1023, 1025, 2100];

const order = (left, right) => Buffer.compare(Buffer.from(left), Buffer.from(right));

function checkBalance(rope) {
  if (rope.height === 0) return assert.equal(rope.length, [...rope.text].length);
  assert.ok(Math.abs(rope.left.height - rope.right.height) <= 1);
  assert.equal(rope.height, Math.max(rope.left.height, rope.right.height) + 1);
  checkBalance(rope.left);
  checkBalance(rope.right);
}

test('strings that grow from each other agree with arrays of code points, in whatever order they are read', () => {
  const number = fc.noBias(fc.nat());
  const kind = fc.constantFrom(
    'append',
    'prepend',
    'join',
    'slice',
    'copy',
    'alter',
    'fold',
    'read',
    'print',
    'compare',
  );
  const steps = fc.array(fc.tuple(kind, number, number, number), { minLength: 20, maxLength: 50 });
  const property = fc.property(steps, (history) => {
    const fresh = (model) => ({ text: wrapIfLong(model.join('')), model });
    const drawn = (seed, size = SIZES[seed % SIZES.length]) => {
      const letters = ALPHABETS[seed % ALPHABETS.length];
      return fresh(Array.from({ length: size }, (_, at) => letters[((at * at) >> 2) % letters.length]));
    };
    const joined = (left, right) => ({
      text: concatenate(left.text, right.text),
      model: left.model.concat(right.model),
    });
    const sliced = ({ text, model }, from, to) => ({ text: substring(text, from, to), model: model.slice(from, to) });
    const compare = (one, other) => {
      const expected = order(one.model.join(''), other.model.join(''));
      assert.equal(equalTexts(one.text, other.text), expected === 0);
      assert.equal(compareStrings(one.text, other.text), expected);
    };

    const made = [drawn(history[0][1]), drawn(history[0][2])];
    for (const [kind, first, second, third] of history) {
      const one = made.at(-1 - (first % Math.min(4, made.length)));
      const other = made[second % made.length];
      const size = one.model.length;
      const [from, to] = [second % (size + 1), third % (size + 1)].sort((a, b) => a - b);
      if (kind === 'append') made.push(joined(one, drawn(third)));
      else if (kind === 'prepend') made.push(joined(drawn(third), one));
      else if (kind === 'join' && size + other.model.length < 8000) made.push(joined(one, other));
      else if (kind === 'slice') made.push(sliced(one, from, to));
      else if (kind === 'copy') compare(one, fresh(one.model));
      else if (kind === 'alter' && to < size) {
        made.push(joined(joined(sliced(one, 0, to), drawn(second, 1)), sliced(one, to + 1, size)));
        compare(one, made.at(-1));
        compare(made.at(-1), fresh(one.model));
      } else if (kind === 'fold') {
        let grown = one;
        for (let step = 0; step < 30; step++) {
          const piece = drawn(third + step, 1 + (second % 20));
          grown = (first >> (step >> 3)) & 1 ? joined(grown, piece) : joined(piece, grown);
        }
        made.push(grown);
      } else if (kind === 'read' && to < size) assert.equal(substring(one.text, to, to + 1), one.model[to]);
      else if (kind === 'print') assert.equal(other.text.toString(), other.model.join(''));
      else compare(one, other);
    }
    for (const { text, model } of made.reverse()) {
      assert.equal(lengthOf(text), model.length);
      assert.equal(text.toString(), model.join(''));
      if (typeof text !== 'string') checkBalance(text.rope());
    }
  });
  fc.assert(property, { seed: 1, numRuns: 120 });
});

test('a sum of any depth is measured without recursion', () => {
  let text = '';
  for (let step = 0; step < 50_000; step++) text = concatenate(concatenate('(', text), '🙂');
  assert.equal(lengthOf(text), 100_000);
  assert.equal(substring(text, 49_999, 50_001), '(🙂');
});

test('a long string that is only passed on is not scanned, and one that is measured is scanned once', () => {
  const plain = '🙂'.repeat(50_000);
  const workOf = (action) => metered(1e6, action).work;
  assert.equal(
    workOf(() => concatenate(wrapIfLong(plain), '.')),
    0,
  );
  const text = wrapIfLong(plain);
  assert.equal(
    workOf(() => assert.equal(text.toString(), plain)),
    0,
  );
  assert.ok(workOf(() => lengthOf(text)) > 1000);
  assert.ok(workOf(() => lengthOf(concatenate(text, '.'))) < 30);
});
