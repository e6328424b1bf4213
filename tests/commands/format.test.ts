import assert from 'node:assert/strict';
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { test } from 'node:test';
import { formatterCases, inEachStyle } from '../../golden-tests/format/styles.ts';
import { Sandbox } from './sandbox.ts';

const MESSY = '{"a":1}';
const CLEAN = '{ a: 1 }\n';

for (const { input, golden } of formatterCases()) {
  test(`${basename(input)} formats as in go-jsonnet`, (context) => {
    const box = new Sandbox(context);
    assert.equal(
      inEachStyle(input, (words) => box.run('jsonnetfmt', words).stdout),
      readFileSync(golden, 'utf8'),
    );
  });
}

test('--test lists what would change, exits with 2, and writes nothing', (context) => {
  const box = new Sandbox(context, { messy: MESSY, clean: CLEAN });
  assert.deepEqual(box.run('jsonnetfmt', ['--test', 'clean', 'messy']), { status: 2, stdout: 'messy\n', stderr: '' });
  assert.deepEqual(box.run('jsonnetfmt', ['--test', 'clean']), { status: 0, stdout: '', stderr: '' });
  assert.equal(box.read('messy'), MESSY);
});

test('-i keeps modes and links, and leaves clean and broken files alone', (context) => {
  const box = new Sandbox(context, { target: MESSY, clean: CLEAN, broken: '{a:' });
  chmodSync(box.path('target'), 0o751);
  symlinkSync('target', box.path('link'));
  const identity = () => ['ino', 'mtimeMs'].map((key) => statSync(box.path('clean'))[key]);
  const before = identity();
  const { status, stdout, stderr } = box.run('jsonnetfmt', ['-i', 'link', 'clean', 'broken']);
  assert.deepEqual([status, stdout], [1, 'link\n']);
  assert.match(stderr, /^broken:1:4 Unexpected end of file/);
  assert.deepEqual([box.read('target'), box.read('broken')], [CLEAN, '{a:']);
  assert.equal(statSync(box.path('target')).mode & 0o777, 0o751);
  assert.ok(lstatSync(box.path('link')).isSymbolicLink());
  assert.deepEqual(identity(), before);
});

test('standard input, code and an output file', (context) => {
  const box = new Sandbox(context);
  assert.equal(box.run('jsonnetfmt', ['-'], { input: MESSY }).stdout, CLEAN);
  assert.equal(box.run('jsonnetfmt', ['-eo', 'new/out', MESSY]).status, 0);
  assert.equal(box.read('new/out'), CLEAN);
});

test('bad use exits with 1 and says why', (context) => {
  const box = new Sandbox(context, { a: CLEAN });
  for (const [words, message] of [
    [['a', 'a'], /only one filename/],
    [['-i', '-'], /--in-place with stdin/],
    [['--string-style', 'x', 'a'], /d \(double\)/],
    [['missing'], /^Opening input file: missing: no such file/],
  ]) {
    const { status, stderr } = box.run('jsonnetfmt', words);
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
});

test('files as editors save them evaluate, import and format', (context) => {
  const text = '\ufeff// é\r\n{\r\n  a: |||\r\n    x\r\n\r\n    y\r\n  |||,\r\n}\r\n';
  const files = { utf8: text, little: Buffer.from(text, 'utf16le'), big: Buffer.from(text, 'utf16le').swap16() };
  const box = new Sandbox(context, files);
  const value = { a: 'x\r\n\r\ny\r\n' };
  const imports = box.run('jsonnet', ['-e', "[import 'utf8', import 'little', import 'big']"]);
  assert.deepEqual(JSON.parse(imports.stdout), [value, value, value]);
  for (const name of Object.keys(files)) assert.deepEqual(JSON.parse(box.run('jsonnet', [name]).stdout), value);
  box.run('jsonnetfmt', ['-i', ...Object.keys(files)]);
  for (const name of Object.keys(files)) assert.equal(box.read(name), text.slice(1).replaceAll('\r', ''));
});

test('a comment that is not UTF-8 keeps its bytes, with a warning', (context) => {
  const box = new Sandbox(context, { old: Buffer.from('# caf\xe9 \xc3\xa9\n"\xe9"', 'latin1') });
  assert.match(box.run('jsonnetfmt', ['-i', 'old']).stderr, /old:1 has bytes that are not UTF-8/);
  assert.equal(readFileSync(box.path('old'), 'latin1'), "// caf\xe9 \xc3\xa9\n'\xef\xbf\xbd'\n");
});
