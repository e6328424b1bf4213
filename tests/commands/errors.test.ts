// What errors say in a log, where no terminal is.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Sandbox } from './sandbox.ts';

test('a mistyped command gets the nearest, unless a file has its name', (context) => {
  const box = new Sandbox(context, { lint: '1' });
  assert.deepEqual(box.run('bytesonnet', ['biuld', '--out-dir', 'out', 'a']), {
    status: 1,
    stdout: '',
    stderr: 'ERROR: biuld is neither a command nor a file\n  Did you mean bytesonnet build?\n',
  });
  assert.match(box.run('bytesonnet', ['fmt', '-i', 'a']).stderr, /Did you mean jsonnetfmt\?/);
  assert.match(box.run('bytesonnet', ['absent']).stderr, /^Opening input file: absent: /);
  assert.equal(box.run('bytesonnet', ['lint']).stdout, '1\n');
  assert.equal(box.run('bytesonnet', ['true', '-e']).stdout, 'true\n');
});

test('a log gets the source line and the nearest name, and colour only when it is forced', (context) => {
  const box = new Sandbox(context, { main: '{ name: 1, a: self.nmae }' });
  const { stderr } = box.run('jsonnet', ['main']);
  assert.match(
    stderr,
    /^RUNTIME ERROR: Field does not exist: nmae\n\n {2}main:1:15\n.*self\.nmae }\n.*\^\n {2}Did you mean name\?/,
  );
  const isColored = (env) => box.run('jsonnet', ['main'], { env }).stderr.includes('\x1b[');
  const settings = [{}, { FORCE_COLOR: '0' }, { FORCE_COLOR: '' }, { FORCE_COLOR: '1', NO_COLOR: '1' }];
  assert.deepEqual(settings.map(isColored), [false, false, false, true]);
});

test("a variable's text is never shown", (context) => {
  const box = new Sandbox(context, { main: 'function(a=null) [a, std.extVar("e")]' });
  const faulty = [
    '{ key: "hunter2" 1 }',
    '["hunter2", { a: 1',
    '"hunter2" - 1',
    '{ hunter2: 1 }.hunter3',
    'local hunter2 = 1; hunter3',
  ];
  for (const code of faulty) {
    for (const words of [
      ['--ext-code', 'e'],
      ['-V', 'e=', '--tla-code', `a=${code}`],
    ]) {
      const { status, stderr } = box.run('jsonnet', [...words, 'main'], { env: { e: code } });
      assert.equal(status, 1);
      assert.match(stderr, /<(extvar:e|top-level-arg:a)>:1:/);
      assert.doesNotMatch(stderr, /hunter2/);
    }
  }
  assert.match(box.run('jsonnet', ['--ext-code', 'e=error "no"', 'main']).stderr, /\| function\(a=null\)/);
  assert.match(box.run('jsonnet', ['--ext-strr=e=hunter2', 'main']).stderr, /^ERROR: unknown option '--ext-strr'\n/);
});

const READERS = ['jsonnet', 'jsonnetfmt', 'jsonnet-lint', 'jsonnet-deps'];

test('every command crops a long line around the place', (context) => {
  const box = new Sandbox(context, { main: `[${'1, '.repeat(50_000)}here there${', 1'.repeat(50_000)}]` });
  for (const command of READERS) {
    const { stderr } = box.run(command, ['main']);
    assert.match(stderr, /….* 1, here there, 1.*…/, command);
    assert.ok(stderr.length < 600, command);
  }
});

test('every command points at the bracket that was left open', (context) => {
  const box = new Sandbox(context, { open: '{\n  a: {\n    b: 1,\n  c: 2,\n}\n', main: 'import "open"' });
  const hint = '  This bracket was probably left open:\n  open:2:6\n  2 |   a: {\n    |      ^\n';
  for (const command of READERS) assert.ok(box.run(command, ['open']).stderr.includes(hint), command);
  for (const command of ['jsonnet', 'jsonnet-deps'])
    assert.ok(box.run(command, ['main']).stderr.includes(hint), command);
});

test("the linter keeps go-jsonnet's layout, with the nearest name beneath", (context) => {
  const { stderr } = new Sandbox(context).run('jsonnet-lint', ['-'], { input: '{ port: 1, a: port }' });
  const finding = '<stdin>:1:15-19 Unknown variable: port\n\n{ port: 1, a: port }\n\n';
  assert.equal(stderr, `${finding}  Did you mean self.port?\n\nProblems found!\n`);
});

test('a failed import beneath a jsonnetfile.json says what is missing', (context) => {
  const dependencies = ['one', 'two'].map((subdir) => ({
    source: { git: { remote: 'https://example.com/a/b.git', subdir } },
  }));
  const manifest = JSON.stringify({ dependencies });
  const box = new Sandbox(context, {
    'fresh/jsonnetfile.json': manifest,
    'used/jsonnetfile.json': manifest,
    'used/vendor/example.com/a/b/one/jsonnetfile.json': '{',
    'used/vendor/example.com/a/b/one/main': 'import "two/main"',
  });
  const advice = (folder, path, ...words) => {
    const { stderr } = box.run('jsonnet', [...words, '-e', `import "${path}"`], { cwd: box.path(folder) });
    return /\nLooked for:\n(?:\t.*\n)+(.*)/.exec(stderr)[1];
  };
  assert.equal(
    advice('fresh', 'one/main'),
    'The packages of jsonnetfile.json are not installed: run jb install, and add -J vendor.',
  );
  assert.equal(advice('used', 'example.com/a/b/one/main'), 'It is in vendor: add -J vendor.');
  assert.equal(
    advice('.', 'used/vendor/example.com/a/b/one/main', '-J', 'used/vendor'),
    'The package two is not installed: run jb install in used.',
  );
  assert.match(advice('used', 'example.com/c/d/main', '-J', 'vendor'), /^No package in jsonnetfile\.json has it/);
  assert.equal(advice('used', 'example.com/a/b/one/mian', '-J', 'vendor'), '');
  assert.equal(advice('fresh', './beside'), '');
  assert.equal(advice('.', 'one/main'), '');
});

test('jsonnet-deps shows the import that failed', (context) => {
  const { stderr } = new Sandbox(context, { main: '1 +\nimport "absent"' }).run('jsonnet-deps', ['main']);
  assert.match(stderr, /\n {2}2 \| import "absent"\n/);
});

test("build's errors have the same help, and keep the same secrets", (context) => {
  const box = new Sandbox(context, {
    'jsonnetfile.json': '{}',
    'vendor/lib': '1',
    'a.jsonnet': '{ name: 1 }.nmae',
    'b.jsonnet': 'import "lib"',
    'c.jsonnet': 'std.extVar("e")',
  });
  const words = ['build', '--no-cache', '--out-dir', 'out', '--ext-code', 'e="hunter2" +', '*.jsonnet'];
  const { stderr } = box.run('bytesonnet', words);
  for (const text of ['1 | { name: 1 }.nmae', 'Did you mean name?', 'add -J vendor', '<extvar:e>:1:'])
    assert.ok(stderr.includes(text), text);
  assert.doesNotMatch(stderr, /hunter2/);
});
