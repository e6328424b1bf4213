// Beside each program in `cases` stands what go-jsonnet v0.22.0 prints for it: `jsonnet-lint X.jsonnet 2> X.findings`.

import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Sandbox } from '../../tests/commands/sandbox.ts';

const cases = join(__dirname, 'cases');
const programs = readdirSync(cases).filter((name) => name.endsWith('.jsonnet'));
const expectedOf = (name) => readFileSync(join(cases, name.replace(/jsonnet$/, 'findings')), 'utf8');
/** We add the place of a finding that go-jsonnet prints without one. */
const withoutAdditions = (text) => text.replace(/^ {2}at .*\n\n.*\n/gm, '');
const firstLines = (text) => text.split('\n').filter((line) => /^\S+:\d+:\d+/.test(line));

for (const name of programs) {
  test(`jsonnet-lint ${name}`, (t) => {
    const { status, stdout, stderr } = new Sandbox(t).run('jsonnet-lint', [name], { cwd: cases });
    const expected = expectedOf(name);
    assert.deepEqual([status, stdout, withoutAdditions(stderr)], [expected === '' ? 0 : 2, '', expected]);
  });
}

test('several files give the findings of each', (t) => {
  const { stderr } = new Sandbox(t).run('jsonnet-lint', programs, { cwd: cases });
  assert.deepEqual(firstLines(stderr), firstLines(programs.map(expectedOf).join('')));
});

test('an unused function is reported with its place', (t) => {
  const { stderr } = new Sandbox(t).run('jsonnet-lint', ['-'], { input: 'local f(x) = x; 1' });
  assert.equal(stderr, ' Unused variable: f\n  at <stdin>:1:7-15\n\nlocal f(x) = x; 1\n\n\nProblems found!\n');
});

test('-J comes before JSONNET_PATH', (t) => {
  const box = new Sandbox(t, { 'main.jsonnet': "(import 'x').a", 'a/x': '{ a: 1 }', 'b/x': '{ b: 1 }' });
  const env = { JSONNET_PATH: 'b' };
  assert.equal(box.run('jsonnet-lint', ['main.jsonnet'], { env }).status, 2);
  assert.equal(box.run('jsonnet-lint', ['-J', 'b', '-J', 'a', 'main.jsonnet'], { env }).status, 0);
});

test('what cannot be checked ends with 1', (t) => {
  const box = new Sandbox(t);
  for (const words of [[], ['--nope', 'x'], ['-J', '', 'x'], ['absent.jsonnet'], ['.']]) {
    const { status, stderr } = box.run('jsonnet-lint', words);
    assert.equal(status, 1);
    assert.match(stderr, /^(ERROR|Opening input file|Reading input file): .*\n$/);
  }
});

test('files are read as editors save them', (t) => {
  const text = "local x = 1;\r\n(import 'lib').b\r\n";
  const utf16 = (contents) => Buffer.from(`\ufeff${contents}`, 'utf16le');
  const files = { plain: text, little: utf16(text), big: utf16(text).swap16(), marked: `\ufeff\r\n${text}` };
  const { stderr } = new Sandbox(t, { ...files, lib: utf16('{ a: 1 }') }).run('jsonnet-lint', Object.keys(files));
  const findings = (name, line) => [
    `${name}:${line}:7-12 Unused variable: x`,
    `${name}:${line + 1}:1-17 Indexed object has no field "b"`,
  ];
  assert.deepEqual(
    firstLines(stderr),
    Object.keys(files).flatMap((name) => findings(name, name === 'marked' ? 2 : 1)),
  );
});

test('a very long line is not printed with each finding', (t) => {
  const input = `local x = 1, y = 2; '${'-'.repeat(5000)}'`;
  const { stderr } = new Sandbox(t).run('jsonnet-lint', ['-'], { input });
  const first = `<stdin>:1:7-12 Unused variable: x\n\n${input.slice(0, 106)}…\n\n\n`;
  assert.equal(stderr, `${first}<stdin>:1:14-19 Unused variable: y\n\nProblems found!\n`);
});
