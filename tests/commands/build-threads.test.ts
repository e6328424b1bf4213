// Threads need the built bundles.

import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ROOT, Sandbox } from './sandbox.ts';

const { build } = require(join(ROOT, 'dist/bundles/index.cjs'));

const COUNT = 40;
const NUMBERS = Array.from({ length: COUNT }, (_, number) => number);
const FLEET = {
  'lib.libsonnet': '{ base: std.trace("library", import "base.json") }',
  'base.json': '100',
  ...Object.fromEntries(NUMBERS.map((number) => [`${number}.jsonnet`, `(import "lib.libsonnet").base + ${number}`])),
  '1.jsonnet': 'local lib = import "lib.libsonnet"; error "at " + lib.base',
};

function optionsOf(box) {
  const entries = NUMBERS.map((number) => box.path(`${number}.jsonnet`));
  return {
    entries,
    base: box.folder,
    outDir: box.path('out'),
    cache: box.path('cache'),
    patienceMs: 0,
    onTrace: () => {},
  };
}

test('threads give the same outputs, errors and dependencies', async (context) => {
  const box = new Sandbox(context, FLEET);
  for (const jobs of [3, 2, 1]) {
    writeFileSync(box.path('base.json'), `${jobs}00`);
    const traces = [];
    const { ok, entries } = await build({ ...optionsOf(box), jobs, onTrace: (line) => traces.push(line) });
    assert.equal(ok, false);
    assert.equal(traces.length, jobs, 'the library is evaluated once in each thread, whatever fails there');
    assert.deepEqual(
      entries.map(({ output, error }) => error?.split('\n')[0] ?? readFileSync(output, 'utf8')),
      NUMBERS.map((number) => (number === 1 ? `RUNTIME ERROR: at ${jobs}00` : `${jobs * 100 + number}\n`)),
    );
  }
});

test('a signal stops the build between entries, and what is done stays done', async (context) => {
  const box = new Sandbox(context, FLEET);
  const controller = new AbortController();
  const onEntry = (_, done) => done === 5 && controller.abort();
  const options = { ...optionsOf(box), jobs: 1 };
  await assert.rejects(build({ ...options, onEntry, signal: controller.signal }), { name: 'AbortError' });
  assert.equal((await build(options)).entries.filter(({ cached }) => cached).length, 4);
});

test('options that a type checker would have caught are refused', async (context) => {
  const options = optionsOf(new Sandbox(context, FLEET));
  const faults = [
    { outDir: undefined },
    { entries: 'a' },
    { jobs: 0 },
    { shard: { index: 3, count: 2 } },
    { format: 'xml' },
    { libraryPaths: 'lib' },
    { keep: '*.md' },
    { prune: 'no' },
    { entries: [{ entry: 'a', format: 'xml' }] },
  ];
  for (const fault of faults) await assert.rejects(build({ ...options, ...fault }), TypeError);
});

test('on threads too an entry waits for the output that it imports, and then the folder is pruned', async (context) => {
  const links = NUMBERS.map((number) => [
    `${number}.jsonnet`,
    number < COUNT - 1 ? `import "out/${COUNT - 1}.yml"` : '7',
  ]);
  const box = new Sandbox(context, { ...Object.fromEntries(links), 'out/old': '', 'out/kept': '' });
  const { ok, entries, pruned } = await build({
    ...optionsOf(box),
    jobs: 2,
    format: 'yaml',
    yamlStyle: 'go-yaml',
    extension: 'yml',
    exclude: ['0.jsonnet'],
    prune: true,
    keep: ['kept'],
  });
  assert.deepEqual([ok, pruned], [true, [{ path: box.path('out/old') }]]);
  assert.deepEqual(
    entries.map(({ output }) => readFileSync(output, 'utf8')),
    Array(COUNT - 1).fill('7\n'),
  );
});
