import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { digestOfData } from '../system/digest.ts';
import { removeOldRecords, Slot } from './cache.ts';
import { contentsFingerprint, holds, settled, stampOf } from './fingerprints.ts';

function newFolder(context) {
  const folder = mkdtempSync(join(tmpdir(), 'bytesonnet-cache-'));
  context.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('a stamp is trusted only once the clock has moved on', (context) => {
  context.mock.method(Date, 'now', () => 1_000_100);
  assert.equal(settled('1000090.5 1 2 3 4'), '');
  assert.equal(settled('1000001.5 1 2 3 4'), '1000001.5 1 2 3 4');
  assert.equal(settled('999000 1 2 3 4'), '', 'a clock that counts whole seconds');
  assert.equal(settled('997000 1 2 3 4'), '997000 1 2 3 4');
});

test('a trusted stamp spares the read, but not after an edit that keeps size and time', (context) => {
  const path = join(newFolder(context), 'file');
  const write = (text) => {
    writeFileSync(path, text);
    utimesSync(path, 1e9, 1e9);
  };
  write('1');
  const { ctimeMs } = statSync(path);
  const stamp = stampOf(statSync(path));
  assert.ok(holds(contentsFingerprint(path, [Buffer.from('not read')], stamp)));
  while (statSync(path).ctimeMs === ctimeMs) write('2');
  assert.ok(!holds(contentsFingerprint(path, [Buffer.from('1')], stamp)));
  assert.ok(holds(contentsFingerprint(path, [Buffer.from('2')], stamp)));
});

test('data that a program can tell apart has different digests', () => {
  const values = [0, -0, '0', 'n0', null, Number.NaN, [0], { code: '0' }, { value: '0' }];
  assert.equal(new Set(values.map(digestOfData)).size, values.length);
});

test('tidying removes old records and nothing else', (context) => {
  const folder = newFolder(context);
  new Slot(folder, 'old').write(1);
  writeFileSync(join(folder, 'notes.txt'), '');
  for (const name of readdirSync(folder)) utimesSync(join(folder, name), 1e9, 1e9);
  new Slot(folder, 'new').write(2);
  removeOldRecords(folder);
  assert.deepEqual([new Slot(folder, 'old').read(), new Slot(folder, 'new').read()?.header], [null, 2]);
  assert.ok(readdirSync(folder).includes('notes.txt'));
});
