import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { writeNotices } from './notices.ts';

test('a bundled package whose licence is missing or empty fails the build', (context) => {
  const scratch = mkdtempSync(join(tmpdir(), 'bytesonnet notices '));
  context.after(() => rmSync(scratch, { recursive: true }));
  const folder = `${scratch}/node_modules/sample`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "name": "sample", "version": "1.0.0", "license": "ISC" }');
  const write = () => writeNotices([`${folder}/index.js`], join(scratch, 'notices'));

  assert.throws(write, /sample is bundled, but has no licence text/);
  writeFileSync(join(folder, 'LICENSE'), '\n');
  assert.throws(write, /sample is bundled, but has no licence text/);
  writeFileSync(join(folder, 'LICENSE'), 'The terms.');
  write();
  assert.match(readFileSync(join(scratch, 'notices'), 'utf8'), /^sample 1\.0\.0 \(ISC\)\n\nThe terms\./);
});
