import assert from 'node:assert/strict';
import { test } from 'node:test';
import { RuntimeError } from './errors.ts';
import { lint, lintAsync } from './lint.ts';
import { MemoryImporter } from './memory-importer.ts';

const messages = (input, options) => lint(input, options).map(({ message }) => message);
const repeat = (count, piece) => Array.from({ length: count }, (_, index) => piece(index)).join('');
const NO_FIELD = 'Indexed object has no field "nope"';

test('a finding has a kind, a message and a location', () => {
  const location = { file: '<snippet>', begin: { line: 2, column: 7 }, end: { line: 2, column: 15 } };
  assert.deepEqual(lint('\nlocal f(x) = x; 1'), [{ kind: 'unused-variable', message: 'Unused variable: f', location }]);
  assert.deepEqual(
    lint("local a = a; [import 'x', 1(), {}.b, !1]").map(({ kind }) => kind),
    ['import', 'call', 'index', 'operand', 'endless-loop'],
  );
});

test('a file that does not compile is a finding', () => {
  assert.deepEqual(messages('nope'), ['Unknown variable: nope']);
  assert.match(messages('('.repeat(200_000))[0], /nested more than/);
});

test('files come as text or through the importer, at once or later', async () => {
  const importer = new MemoryImporter({ 'app/main': "(import 'lib').nope", 'app/lib': '{}' });
  const files = [{ path: 'app/main' }, { path: 'app/draft', text: "[(import 'lib')(), import 'gone']" }];
  const findings = lint(files, { importer });
  assert.deepEqual(
    findings.map(({ location, kind }) => `${location.file} ${kind}`),
    ['app/main index', 'app/draft import', 'app/draft call'],
  );
  const slow = { import: async (from, path) => importer.import(from, path) };
  assert.deepEqual(await lintAsync(files, { importer: slow }), findings);
  assert.throws(() => lint({ path: 'gone' }, { importer }), RuntimeError);
  await assert.rejects(lintAsync({ path: 'gone' }, { importer: slow }), RuntimeError);
  assert.throws(() => lint(42), TypeError);
});

test('a file may be imported by what it imports', () => {
  const importer = new MemoryImporter({ a: "{ b: import 'b', c: (import 'b').a.nope }", b: "{ a: import 'a' }" });
  assert.deepEqual(messages({ path: 'a' }, { importer }), [NO_FIELD]);
});

test('chains may be of any length', () => {
  const count = 20_000;
  const locals = repeat(count, (index) => `local a${index + 1} = a${index} { x: 1 };`);
  assert.deepEqual(messages(`local a0 = {}; ${locals} a${count}.nope`), [NO_FIELD]);
  assert.deepEqual(messages(`(${repeat(count, (index) => `{ f${index}: 1 } + `)} {}).nope`), [NO_FIELD]);
  assert.deepEqual(messages(`(${'if true then {} else '.repeat(count)} {}).nope`), [NO_FIELD]);
});

test('paths of fields that double at each step are followed to the end', () => {
  const steps = repeat(200, (index) => `local a${index + 1} = if true then a${index}.x else a${index}.y;`);
  assert.deepEqual(messages(`local a0 = { x: a0, y: b0 }, b0 = { x: b0, y: a0 }; ${steps} a200.nope`), [NO_FIELD]);
});

test('a search that runs out of steps assumes nothing, and simple ones go on', () => {
  const steps = repeat(1200, (index) => `local a${index + 1} = a${index} { f${index + 1}: a${index}.f${index} };`);
  const program = `local a0 = { f0: {} }; ${steps} [a1200.f0.lost, { a: {} }.a.nope]`;
  assert.deepEqual(messages(program), [NO_FIELD]);
});
