// The names and notations of outputs.

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { build, counts, files } from './building.ts';
import { Sandbox } from './sandbox.ts';

const contents = (box, folder = 'out') =>
  Object.fromEntries(files(box, folder).map((name) => [name, box.read(`${folder}/${name}`)]));

test('--extension and --yaml-style give the same files under -m and --split, from the cache too', (context) => {
  const box = new Sandbox(context, { 'app.jsonnet': '{ "setup/deploy": { a10: ["1.2.3"], a9: 0.5 } }' });
  const words = ['--format', 'yaml', '--yaml-style', 'go-yaml', 'app.jsonnet'];
  const text = 'a9: 0.5\na10:\n- 1.2.3\n';
  for (const [extension, name] of [
    ['yaml', 'setup/deploy.yaml'],
    ['.yml', 'setup/deploy.yml'],
  ]) {
    const run = box.run('jsonnet', ['-c', '-m', 'multi', '--extension', extension, ...words], {
      env: { BYTESONNET_CACHE: 'cache' },
    });
    assert.deepEqual([run.stdout, box.read(`multi/${name}`)], [`multi/${name}\n`, text]);
    build(box, '--split', '--extension', extension, ...words);
    assert.deepEqual(contents(box), { [`app/${name}`]: text });
  }
});

test('--extension replaces the ending of an output, and may be empty', (context) => {
  const box = new Sandbox(context, { 'dash.json.jsonnet': '"x"' });
  build(box, 'dash.json.jsonnet', '--extension', '');
  build(box, 'dash.json.jsonnet', '--extension', 'txt', '-S');
  assert.deepEqual(contents(box), { 'dash.json': '"x"\n', 'dash.json.txt': 'x\n' });
});

test('flags that would do nothing, or no good, are refused', (context) => {
  const box = new Sandbox(context, { 'a.jsonnet': '{}' });
  assert.match(box.run('jsonnet', ['--extension', 'x', 'a.jsonnet']).stderr, /--extension needs -m/);
  assert.match(box.run('jsonnet', ['--yaml-style', 'go-yaml', 'a.jsonnet']).stderr, /needs --format yaml/);
  assert.match(build(box, '--yaml-style', 'go-yaml', 'a.jsonnet').stderr, /needs --format yaml/);
  assert.match(build(box, '--extension', '/../x', 'a.jsonnet').stderr, /is not an extension/);
  for (const [fields, message] of [
    ['format: "xml"', /plan: item 0: format must be one of json, yaml, toml/],
    ['split: "yes"', /plan: item 0: split must be true or false/],
    ['split: true, yamlStream: true', /a.jsonnet: split cannot go with yamlStream/],
    ['format: "toml", yamlStream: true', /a.jsonnet: a YAML stream cannot hold TOML/],
  ]) {
    writeFileSync(box.path('plan'), `[{ entry: "a.jsonnet", ${fields} }]`);
    assert.match(build(box, '--plan', 'plan').stderr, message);
  }
});

test('the entries of a plan have their own forms, and still share libraries', (context) => {
  const box = new Sandbox(context, {
    'lib.libsonnet': 'std.trace("library", { a: "x" })',
    'object.jsonnet': 'import "lib.libsonnet"',
    'list.jsonnet': '[import "lib.libsonnet"]',
    plan: `[
      { entry: 'object.jsonnet' },
      { entry: 'object.jsonnet', format: 'toml' },
      { entry: 'object.jsonnet', output: '.', split: true, string: true, extension: 'txt' },
      { entry: 'list.jsonnet', yamlStream: true },
    ]`,
  });
  const run = build(box, '--plan', 'plan', '--format', 'yaml');
  assert.deepEqual(contents(box), {
    'a.txt': 'x\n',
    'list.yaml': '---\na: x\n...\n',
    'object.toml': 'a = "x"\n',
    'object.yaml': 'a: x\n',
  });
  assert.deepEqual(run.stderr.match(/TRACE|WARNING/g), ['TRACE']);
  writeFileSync(box.path('plan'), box.read('plan').replace('string: true', 'string: false, format: "json"'));
  assert.deepEqual(
    [counts(build(box, '--plan', 'plan', '--format', 'yaml')), box.read('out/a.txt')],
    ['1 3 0 1', '"x"\n'],
  );
});

test('an ending that contradicts the format is warned of, once for each kind', (context) => {
  const box = new Sandbox(context, {
    'a.jsonnet': '{ "x.json": "text" }',
    plan: `[{ entry: 'a.jsonnet' } + item for item in [
      { output: 'one.yaml' },
      { output: 'two.yml' },
      { output: 'text', split: true, string: true, format: 'toml' },
      { output: 'split', split: true, format: 'yaml' },
    ]]`,
  });
  const { status, stderr } = build(box, '--plan', 'plan');
  assert.equal(status, 0);
  assert.deepEqual(stderr.match(/(?<=WARNING: ).*/g), [
    'out/one.yaml is named as YAML, but its format is JSON',
    'out/split/x.json is named as JSON, but its format is YAML',
  ]);
});

test('a plan of version 1 means what it did', (context) => {
  const box = new Sandbox(context, {
    'app.jsonnet': 'function(replicas=1) { region: std.extVar("region"), replicas: replicas }',
    // Do not edit: users have plans like this one.
    'plan.jsonnet': `[
      { entry: 'app.jsonnet' },
      { entry: 'app.jsonnet', output: 'clusters/eu.json', extVars: { region: 'eu' }, tlas: { replicas: 3 } },
    ]`,
  });
  build(box, '--plan', 'plan.jsonnet', '-V', 'region=none');
  assert.deepEqual(contents(box), {
    'app.json': '{\n   "region": "none",\n   "replicas": 1\n}\n',
    'clusters/eu.json': '{\n   "region": "eu",\n   "replicas": 3\n}\n',
  });
  build(box, '--plan', 'plan.jsonnet', '-V', 'region=none', '--out-dir', 'split', '--split', '--format', 'yaml');
  assert.deepEqual(contents(box, 'split'), {
    'app/region': 'none\n',
    'app/replicas': '1\n',
    'clusters/eu.json/region': 'eu\n',
    'clusters/eu.json/replicas': '3\n',
  });
});
