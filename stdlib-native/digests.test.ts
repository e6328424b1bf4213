import assert from 'node:assert/strict';
import { test } from 'node:test';
import { hexDigest } from './digests.ts';

test("a long text has the same digest by the host's hashes as where the host refuses", (context) => {
  // Past this much, MD5 is the host's too.
  hexDigest('sha1', new Uint8Array(2 ** 22));
  const bytes = new Uint8Array(150_000).map((_, index) => index * 7);
  const digests = () => ['md5', 'sha1', 'sha256', 'sha512', 'sha3'].map((algorithm) => hexDigest(algorithm, bytes));
  const byHost = digests();
  const refusal = context.mock.method(process, 'getBuiltinModule', () => {
    throw new Error('unsupported');
  });
  assert.deepEqual(digests(), byHost);
  assert.equal(refusal.mock.callCount(), 5);
});
