import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { commandPath, Sandbox } from '../../tests/commands/sandbox.ts';

const PACKER = join(dirname(commandPath('jsonnet')), 'bundles/bin-launcher-pack.cjs');

/** Returns a way to run the packed command, with only the given variables. */
function pack(box, node) {
  writeFileSync(box.path('node.txt'), node);
  execFileSync(process.execPath, [PACKER, box.path('node.txt'), box.path('jsonnet.cjs')]);
  return (words, env) => spawnSync(box.path('jsonnet.cjs'), words, { cwd: box.folder, env, encoding: 'utf8' });
}

test('the packed command needs no other file, and no PATH', (context) => {
  const box = new Sandbox(context, { 'package.json': '{ "type": "module" }', 'a b.jsonnet': 'std.parseYaml("a: ü")' });
  const node = box.path("it's $node");
  symlinkSync(process.execPath, node);
  const run = pack(box, node);
  const env = { PATH: box.folder };
  // YAML needs further bundles, a limit starts the command again, and the cache loads parts of the workspace.
  for (const [flags, more] of [[[]], [['--max-memory=200']], [[], { BYTESONNET_CACHE: box.path('cache') }]]) {
    const { stdout, stderr } = run([...flags, '--format=yaml', 'a b.jsonnet'], { ...env, ...more });
    assert.deepEqual([stdout, stderr], ['a: ü\n', '']);
  }
  const { status, stderr } = run(['-e', 'error "no"'], env);
  assert.equal(status, 1);
  assert.match(stderr, /^RUNTIME ERROR: no\n/);
});

test('on a machine without that Node, it takes the one on PATH', (context) => {
  const box = new Sandbox(context, {});
  symlinkSync(process.execPath, box.path('node'));
  assert.equal(pack(box, box.path('absent'))(['-e', '1 + 1'], { PATH: box.folder }).stdout, '2\n');
});
