import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ROOT, Sandbox } from './sandbox.ts';

test("explain gives the manual's report", (context) => {
  const manual = readFileSync(join(ROOT, 'docs/debugging.md'), 'utf8');
  const [, file, path, report] = /^\$ bytesonnet explain (examples\S+) '(.*)'\n([^`]*)/m.exec(manual);
  assert.equal(new Sandbox(context, {}).run('bytesonnet', ['explain', file, path], { cwd: ROOT }).stdout, report);
});

test('explain works in the dialects, and refuses what is no path', (context) => {
  const box = new Sandbox(context, { 'a.cjson': '{\n  "a": 1,\n  "b": $.a\n}' });
  assert.match(box.run('bytesonnet', ['explain', 'a.cjson', 'b']).stdout, /^b = 1\n\nWritten at a\.cjson:2:8\n/);
  assert.match(box.run('bytesonnet', ['explain', 'a.cjson', 'b[']).stderr, /is not a path/);
});

test('explain --json and --all follow a variable into its file', (context) => {
  const box = new Sandbox(context, { 'values.json': '{\n  "tag": "1.2"\n}', 'notes.yaml': 'a: 1\nb: 2\n' });
  const code = "{ image: 'web:' + std.extVar('values').tag + std.parseYaml(importstr 'notes.yaml').b }";
  const words = ['explain', '--ext-code-file', 'values=values.json', '-e', code, 'image'];
  const { value, sources } = JSON.parse(box.run('bytesonnet', [...words, '--json']).stdout);
  const places = sources.map(({ location }) => `${location.file}:${location.begin.line}`);
  assert.deepEqual([value, places], ['web:1.22', ['values.json:2', 'notes.yaml:2', '<cmdline>:1']]);
  assert.match(box.run('bytesonnet', [...words, '--all']).stdout, /- field tag at values\.json:2 /);
});

test("explain's help leaves out the flags for an output's notation, which still work where they can", (context) => {
  const box = new Sandbox(context, {});
  const { stdout } = box.run('bytesonnet', ['explain', '--help']);
  assert.match(stdout, /--all .*--json /s);
  assert.doesNotMatch(stdout, /--string|--format|--yaml-style|--no-trailing-newline/);
  assert.match(box.run('bytesonnet', ['explain', '-S', '-e', "{ a: 'x' }", 'a']).stdout, /^a = x\n/);
});
