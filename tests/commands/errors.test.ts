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
