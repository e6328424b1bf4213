import assert from 'node:assert/strict';
import { test } from 'node:test';
import { WordTable } from './word-table.ts';
import { FIXED_WORDS, Word, Words } from './words.ts';

test('the fixed words have the numbers that name them', () => {
  const words = new Words(new WordTable());
  const named = [Word.In, Word.LastKeyword, Word.Or, Word.Modulo, Word.Complement, Word.PlusThreeColons, Word.Trace];
  assert.deepEqual(
    named.map((word) => words.text(word)),
    ['in', 'true', '||', '%', '~', '+:::', 'trace'],
  );
  for (let word = 1; word < FIXED_WORDS.length; word++) assert.equal(words.ofText(FIXED_WORDS[word]), word);
});

test('words keep their numbers and their texts as the table grows', () => {
  const words = new Words(new WordTable());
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

test('generated names are spread over the table, so that no lookup walks far', () => {
  const letters = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';
  const minified = (at) => (at < 62 ? '' : minified(Math.floor(at / 62))) + letters[at % 62];
  for (const nameOf of [(at) => `name${at}`, (at) => at.toString(36), minified]) {
    const words = new Words(new WordTable());
    for (let at = 0; at < 30_000; at++) words.ofText(nameOf(at));
    let run = 0;
    for (const word of words.table.slots) {
      run = word === 0 ? 0 : run + 1;
      assert.ok(run < 200);
    }
  }
});
