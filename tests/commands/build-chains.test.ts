// Entries that import the outputs of others.

import assert from 'node:assert/strict';
import { symlinkSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { build, counts, files } from './building.ts';
import { Sandbox } from './sandbox.ts';

const CHAIN = {
  'a.jsonnet': '(import "link.json") + 1',
  'b.jsonnet': '(import "out/c.json").v + 1',
  'c.jsonnet': '{ v: 1 }',
};

test('one build reaches the right result, from nothing and after an edit', (context) => {
  const box = new Sandbox(context, CHAIN);
  symlinkSync('out/b.json', box.path('link.json'));
  const rebuild = (text, ...words) => {
    writeFileSync(box.path('c.jsonnet'), text);
    const run = build(box, '*.jsonnet', ...words);
    assert.doesNotMatch(run.stderr, /ERROR/);
    return [counts(run), box.read('out/a.json')];
  };
  assert.deepEqual(rebuild('{ v: 1 }'), ['3 0 0 3', '3\n']);
  assert.deepEqual(rebuild('{ v: 1 }'), ['0 3 0 0', '3\n']);
  assert.deepEqual(rebuild('{ v: 2 }'), ['3 0 0 3', '4\n']);
  assert.deepEqual(rebuild('{ v: 2, w: 0 }'), ['1 2 0 2', '4\n']);
  assert.deepEqual(rebuild('{ v: 3 }', '--no-cache', '--max-memory', '200'), ['3 0 0 3', '5\n']);
  assert.deepEqual(rebuild('{ v: 4 }', '--shard', '1/3'), ['3 0 0 3', '6\n']);
});

test('an import may be of a file under --split, or be shadowed by a new output', (context) => {
  const box = new Sandbox(context, { 'a.jsonnet': '{ x: import "b/y" }', 'b.jsonnet': '{ y: 2 }', 'lib/b/y': '1' });
  const words = ['--split', '-J', 'lib', '-J', 'out'];
  build(box, ...words, 'a.jsonnet');
  assert.equal(box.read('out/a/x'), '1\n');
  build(box, ...words, '*.jsonnet');
  assert.equal(box.read('out/a/x'), '2\n');
});

test('a cycle is named, and its outputs stay as they are', (context) => {
  const box = new Sandbox(context, {
    'a.jsonnet': 'import "out/b.json"',
    'b.jsonnet': '(import "out/c.json") + 1',
    'c.jsonnet': 'import "out/b.json"',
    'self.jsonnet': 'import "out/self.json"',
    'out/b.json': '1',
    'out/c.json': '1',
  });
  const run = build(box, '*.jsonnet');
  assert.deepEqual([run.status, counts(run), box.read('out/b.json'), box.read('out/c.json')], [1, '1 0 3 4', '1', '1']);
  assert.deepEqual(run.stderr.match(/(?<=cycle:\n)(\t.*\n)+/g), [
    '\tb.jsonnet imports out/c.json, the output of c.jsonnet\n\tc.jsonnet imports out/b.json, the output of b.jsonnet\n',
    '\tself.jsonnet imports out/self.json, the output of self.jsonnet\n',
  ]);
});

test('a shared library that imports an output lazily makes no cycle', (context) => {
  const box = new Sandbox(context, {
    'lib.libsonnet': '{ base: 1, built: import "out/b.json" }',
    'a.jsonnet': '(import "lib.libsonnet").built + 1',
    'b.jsonnet': '(import "lib.libsonnet").base + 1',
    'out/b.json': '0',
  });
  assert.deepEqual([build(box, '*.jsonnet').status, box.read('out/a.json')], [0, '3\n']);
});

test('nor do sources that stand in the folders of --split', (context) => {
  const box = new Sandbox(context, {
    'a.jsonnet': '{ x: [import "a/n.libsonnet", import "b/n.libsonnet"][1] + import "a/n.libsonnet" }',
    'b.jsonnet': '{ x: import "a/n.libsonnet" }',
    'a/n.libsonnet': '1',
    'b/n.libsonnet': '2',
  });
  const { status } = build(box, '--split', '--out-dir', '.', '*.jsonnet');
  assert.deepEqual([status, box.read('a/x'), box.read('b/x')], [0, '3\n', '1\n']);
});

test('a plan that the build has made stale is an error', (context) => {
  const box = new Sandbox(context, {
    'list.jsonnet': '["new"]',
    'out/list.json': '["old"]',
    'a.jsonnet': '1',
    plan: '[{ entry: "a.jsonnet", output: name } for name in import "out/list.json"]',
  });
  const { status, stderr } = build(box, 'list.jsonnet', '--plan', 'plan');
  assert.match(stderr, /the plan plan depends on out\/list.json, which has changed/);
  assert.deepEqual([status, files(box)], [1, ['list.json', 'old']]);
});
