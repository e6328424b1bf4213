import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { resolve } from '../analysis/resolve.ts';
import { Source } from '../source.ts';
import { StaticError } from '../static-error.ts';
import { parse } from '../syntax/parse.ts';
import { Cell, Kind } from '../syntax/tree.ts';
import { FrontEnd } from './front-end.ts';
import { resolvedTree } from './resolved-tree.ts';

const frontEnd = new FrontEnd(FRONT_END_BINARY, 256);
const quickly = (text, instance = frontEnd) => instance.resolvedTree(new Source('t', text, ''));

function slowly(text) {
  try {
    const tree = parse(new Source('t', text, ''));
    resolve(tree);
    return tree;
  } catch (error) {
    if (error instanceof StaticError) return null;
    throw error;
  }
}

const NAMED = [
  Kind.Argument,
  Kind.Parameter,
  Kind.Bind,
  Kind.For,
  Kind.Variable,
  Kind.SuperMember,
  Kind.Field,
  Kind.ObjectLocal,
];

/** The two builds have a table of words each, so words are compared by their text. */
function spelt({ cells, words }) {
  const all = Array.from(cells);
  for (let node = Cell.Count; node < cells.length; node += Cell.Count) {
    if (NAMED.includes(cells[node])) all[node + Cell.Name] = words.text(cells[node + Cell.Name]);
    if (cells[node] === Kind.Member) all[node + Cell.Second] = words.text(cells[node + Cell.Second]);
  }
  return all.slice(Cell.Count).join();
}

/** Says whether WebAssembly took the text. */
function agrees(text, instance = frontEnd) {
  const tree = quickly(text, instance);
  if (tree === null) return false;
  const expected = slowly(text);
  assert.ok(expected !== null, `JavaScript refuses ${text}`);
  assert.equal(spelt(tree), spelt(expected), text);
  return true;
}

const root = join(__dirname, '../..');
const programs = ['golden-tests', 'examples', 'bench/programs'].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => /\.(jsonnet|libsonnet)$/.test(name))
    .map((name) => readFileSync(join(root, folder, name), 'utf8')),
);

test('both builds make the same tree of every program in the repository, and refuse the same', () => {
  const left = programs.filter((text) => !agrees(text) && slowly(text) !== null);
  assert.ok(programs.length > 50 && left.length < programs.length / 10, `${left.length} of ${programs.length}`);
});

test('and of damaged programs', () => {
  const pieces = [
    '',
    '|||',
    '|||-\n  ',
    '\n',
    '\r\n',
    '\\',
    '"',
    "'",
    '@',
    '/*',
    '*/',
    '#',
    ':',
    '::',
    'é',
    '\0',
    '[',
    '}',
    '1e',
    '$',
  ];
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...pieces));
  const check = (program, edits) => {
    let text = program.slice(0, 3000);
    for (const [at, removed, added] of edits) {
      text = text.slice(0, at % (text.length + 1)) + added + text.slice((at % (text.length + 1)) + removed);
    }
    agrees(text);
  };
  fc.assert(fc.property(fc.constantFrom(...programs), fc.array(edit, { minLength: 1, maxLength: 2 }), check), {
    numRuns: 4000,
  });
});

test('it takes each kind of token, with any characters inside', () => {
  const texts = [
    '\ufeff1_0.5e-3',
    "\"é\\u00e9\\n\" + @'a''b' /* ** / 😀 */ # x",
    '|||-\r\n\r\n\ta\r\n\t b\r\n |||',
    '[1][::1]',
  ];
  for (const text of texts) assert.ok(agrees(text), text);
});

test('it leaves errors, unusual names and huge texts to JavaScript, and goes on working', () => {
  const texts = [
    '{ a: 1, a: 2 }',
    '{ local b = [x], c: b }',
    '"\\u12"',
    '{ "é": 1 }',
    `1${' '.repeat(1 << 21)}`,
    `[${'1,'.repeat(500_000)}]`,
  ];
  for (const text of texts) {
    assert.equal(quickly(text), null);
    assert.ok(agrees('local x = 1; { a: x, local b = 2, c: b }'));
  }
});

test('words keep their texts while the table grows until it is full', () => {
  const instance = new FrontEnd(FRONT_END_BINARY, 256);
  const first = quickly('{ first: 1 }', instance);
  for (let file = 0; !instance.isFull(); file++) {
    assert.ok(agrees(`{ ${Array.from({ length: 5000 }, (_, at) => `name${file}_${at}: 1`)} }`, instance));
  }
  assert.equal(first.name(first.cells[first.root + Cell.List]), 'first');
  assert.equal(first.words.text(first.words.ofText('é')), 'é');
});

test('a small memory refuses what does not fit, and goes on working', () => {
  const instance = new FrontEnd(FRONT_END_BINARY, 32);
  assert.equal(quickly(`[${'1,'.repeat(100_000)}]`, instance), null);
  assert.equal(quickly(`1${' '.repeat(1 << 18)}`, instance), null);
  let files = 0;
  while (agrees(`{ ${Array.from({ length: 1000 }, (_, at) => `name${files}_${at}: 1`)} }`, instance)) files++;
  assert.ok(files > 4, `${files}`);
  assert.ok(agrees('{ name0_0: 1 }', instance));
});

test('a text that outgrows the small memory still goes to WebAssembly', () => {
  const tree = resolvedTree(new Source('t', `[${'1,'.repeat(50_000)}]`, ''));
  assert.ok(tree.words.table instanceof FrontEnd);
});
