import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { PathWatcher } from './path-watcher.ts';

test('a folder that has taken the place of another is watched in its turn', { timeout: 120_000 }, async (context) => {
  const root = mkdtempSync(join(tmpdir(), 'bytesonnet-watcher-'));
  const events = [];
  const watcher = new PathWatcher((isUrgent) => events.push(isUrgent));
  context.after(() => {
    watcher.close();
    rmSync(root, { recursive: true });
  });
  const heard = async (isUrgent) => {
    while (!events.includes(isUrgent)) await sleep(5, undefined, { signal: context.signal });
  };
  for (const name of ['vendor', 'new']) mkdirSync(join(root, name, 'deep'), { recursive: true });
  const interests = {
    urgent: [join(root, 'vendor/deep/input')],
    others: [join(root, 'vendor/deep/output')],
    folders: [],
  };
  assert.deepEqual([watcher.watch(interests), watcher.watch(interests)], [true, false]);

  renameSync(join(root, 'vendor'), join(root, 'old'));
  renameSync(join(root, 'new'), join(root, 'vendor'));
  await heard(true);
  assert.equal(watcher.watch(interests), true);
  writeFileSync(join(root, 'vendor/deep/output'), '');
  await heard(false);
});
