import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FIXED_WORDS, Word, Words } from './words.ts';

test('the fixed words have the numbers that name them', () => {
  const words = new Words();
  const named = [Word.In, Word.LastKeyword, Word.Or, Word.Modulo, Word.Complement, Word.PlusThreeColons, Word.Trace];
  assert.deepEqual(
    named.map((word) => words.text(word)),
    ['in', 'true', '||', '%', '~', '+:::', 'trace'],
  );
  for (let word = 1; word < FIXED_WORDS.length; word++) assert.equal(words.ofText(FIXED_WORDS[word]), word);
});

test('words keep their numbers and their texts as the table grows', () => {
  const words = new Words();
  const texts = ['', 'é', '😀', 'x'.repeat(300_000), ...Array.from({ length: 40_000 }, (_, at) => `name${at}`)];
  const numbers = texts.map((text) => words.ofText(text));
  assert.equal(new Set(numbers).size, texts.length);
  assert.deepEqual(
    texts.map((text) => words.ofText(text)),
    numbers,
  );
  assert.deepEqual(
    numbers.map((word) => words.text(word)),
    texts,
  );
});
