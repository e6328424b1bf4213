import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatError } from './format-error.ts';
import { VM } from './vm.ts';

function shown(code, options = { context: true }) {
  try {
    new VM().evaluateSnippet(code, { name: 'main' });
  } catch (error) {
    return formatError(error, options);
  }
  assert.fail('There was no error.');
}

test('the message comes first, then the place, the nearest name and the output path', () => {
  const expected = `RUNTIME ERROR: Field does not exist: nmae

  main:2:23
  2 |   { name: "é", copy: self.nmae }] }
    |                      ^^^^^^^^^
  Did you mean name?
  While writing items[1].copy

\tmain:2:23-32\tfield <copy>
`;
  assert.equal(shown('{ items: [1,\n  { name: "é", copy: self.nmae }] }').slice(0, expected.length), expected);
});

test('a function of std has a nearest name too, and a far name has none', () => {
  assert.match(shown('std.objectFeilds({})'), /Did you mean objectFields\?/);
  assert.doesNotMatch(shown('{ a: 1 }.elsewhere'), /Did you mean/);
});

test('without context there is only the trace, and colour is a choice', () => {
  assert.equal(shown('error "no"', {}), 'RUNTIME ERROR: no\n\tmain:1:1-11\t$\n\tDuring evaluation\t\n');
  assert.match(shown('error "no"', { color: true }), /^\x1b\[31mRUNTIME ERROR: no\x1b\[0m\n/);
});

test('a long trace loses its middle', () => {
  const code = 'local down(n) = if n == 0 then error "no" else 1 + down(n - 1); down(50)';
  assert.equal(shown(code, { maxTrace: 4 }).split('\n')[3], '\t...');
  assert.equal(shown(code, { maxTrace: 0 }).match(/function <down>/g).length, 51);
});

test('source text cannot steer the terminal, and a long line is cropped', () => {
  assert.doesNotMatch(shown('/* \x1b[2J */ {}.a'), /\x1b/);
  assert.ok(shown(`[${'1, '.repeat(5000)}{}.a${', 1'.repeat(5000)}]`).length < 600);
});
