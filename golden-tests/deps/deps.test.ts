// Beside each program in `cases` stands go-jsonnet v0.22.0's `jsonnet-deps -J vendor X.jsonnet`, with relative paths.

import assert from 'node:assert/strict';
import { readdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { MemoryImporter, StaticError, VM } from '../../api/index.ts';
import { Sandbox } from '../../tests/commands/sandbox.ts';

const cases = join(__dirname, 'cases');
const relativeTo = (folder, text) => text.replaceAll(`${realpathSync(folder)}/`, '');
const list = (files) => new VM({ importer: new MemoryImporter(files) }).findDependencies('', ['main']);

for (const name of readdirSync(cases).filter((name) => name.endsWith('.jsonnet'))) {
  test(`jsonnet-deps ${name}`, (t) => {
    const { status, stdout } = new Sandbox(t).run('jsonnet-deps', ['-J', 'vendor', name], { cwd: cases });
    const expected = readFileSync(join(cases, name.replace(/jsonnet$/, 'list')), 'utf8');
    assert.deepEqual([status, relativeTo(cases, stdout)], [0, expected]);
  });
}

test('-o gets real paths, without the entries', (t) => {
  const wide = Buffer.from("\ufeff[import 'link', import 'b']\r\n", 'utf16le');
  const box = new Sandbox(t, { a: wide, b: "\ufeffimport 'real'", real: '1' });
  symlinkSync('real', box.path('link'));
  assert.deepEqual(box.run('jsonnet-deps', ['-o', 'out', 'a', 'b']), { status: 0, stdout: '', stderr: '' });
  assert.equal(relativeTo(box.folder, box.read('out')), 'real\n');
});

test('a broken import is shown with those that led to it, and the output stays', (t) => {
  const box = new Sandbox(t, { a: "import 'b'", b: " import 'c'", c: 'nope', d: "importbin 'gone'", out: 'old' });
  assert.deepEqual(box.run('jsonnet-deps', ['-o', 'out', 'a']), {
    status: 1,
    stdout: '',
    stderr:
      'RUNTIME ERROR: c:1:1-5 Unknown variable: nope\n\n  c:1:1\n  1 | nope\n    | ^^^^\n\n\tb:1:2-12\t\n\ta:1:1-11\t\n',
  });
  assert.equal(box.read('out'), 'old');
  assert.match(box.run('jsonnet-deps', ['d']).stderr, /^RUNTIME ERROR: couldn't open import "gone"/);
  assert.equal(box.run('jsonnet-deps', ['gone']).status, 1);
});

test('the library throws a StaticError at a broken import', () => {
  const isLocated = (error) => error instanceof StaticError && error.message.startsWith('main:1:2-15 import not');
  assert.throws(() => list({ main: "[import 'gone']" }), isLocated);
});

test('names are in order of code point', () => {
  const files = { main: "[import '😀', import 'ｚ', import 'ab', import 'a']", '😀': '1', ｚ: '1', ab: '1', a: '1' };
  assert.deepEqual(list(files), ['a', 'ab', 'ｚ', '😀']);
});

test('chains of expressions and of files may be of any length', () => {
  for (const link of ['local a = 1; ', '1 + ', '1 % ', 'if true then 1 else ']) {
    assert.deepEqual(list({ main: `${link.repeat(20_000)} import 'end'`, end: '1' }), ['end']);
  }
  const files = Object.fromEntries(Array.from({ length: 20_000 }, (_, index) => [index, `import '${index + 1}'`]));
  assert.equal(list({ ...files, main: "import '0'", 20000: '1' }).length, 20_001);
});
