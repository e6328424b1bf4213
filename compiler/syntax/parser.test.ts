import assert from 'node:assert/strict';
import { test } from 'node:test';
import { allParts } from '../ast/children.ts';
import { parseToObjects } from '../ast/expand.ts';
import { Source } from '../source.ts';

const tree = (text) => parseToObjects(new Source('t', text, ''));

/** The text of each part, outermost first. */
const pieces = (text) => allParts(tree(text)).map(({ start, end }) => text.slice(start, end));

test('operators bind by precedence, and from the left', () => {
  assert.deepEqual(pieces('a - b - c * -d.e').slice(1, 3), ['a - b', 'c * -d.e']);
  assert.deepEqual(pieces('a || b && c == d').slice(1, 3), ['a', 'b && c == d']);
});

test('a keyword expression reaches as far right as it can', () => {
  assert.deepEqual(pieces('1 + if a then b else c + d').slice(2, 6), ['if a then b else c + d', 'a', 'b', 'c + d']);
  assert.equal(tree('if a then if b then c else d').alternative, null);
});

test('a run of brackets may go on in any way', () => {
  assert.deepEqual(pieces('[[[1][0] + 2, 3] for x in y]').slice(1, 5), [
    '[[1][0] + 2, 3]',
    'for x in y',
    '[1][0] + 2',
    '3',
  ]);
});

test('a name may stand again in another object, but not in its own after one inside', () => {
  assert.equal(tree("{ a: { a: 1, b: 2 }, b: { local a = 1 }, local a = 2, 'é': 1, 'è': 2 }").members.length, 5);
  assert.throws(() => tree("{ a: { a: 1 }, 'a': 2 }"), /Duplicate field: a/);
  assert.throws(() => tree("{ 'é': 1, @'é': 2 }"), /Duplicate field: é/);
  assert.throws(() => tree('local a = (local a = 1; a), a = 2; a'), /Duplicate local var: a/);
  assert.equal(tree('{ a: local a = 1; a }').kind, 'Object');
});

test('errors name the place', () => {
  for (const [text, message] of [
    ['{ a: 1, a: 2 }', 't:1:9-10 Duplicate field: a'],
    ['f(a=1, 2)', 't:1:8-9 Positional argument after a named argument is not allowed'],
    ['[1 2]', 't:1:4-5 Expected a comma before next array element'],
    ['[[1] 2]', 't:1:6-7 Expected a comma before next array element'],
    ['import a', 't:1:8-9 Computed imports are not allowed'],
    ['local a = 1;', 't:1:13 Unexpected end of file'],
  ]) {
    assert.throws(() => tree(text), { name: 'StaticError', message });
  }
});
