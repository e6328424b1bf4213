// Node's own hashes are quicker, but loading them takes as long as hashing half a megabyte here.

import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha512 } from '@noble/hashes/sha2.js';
import { sha3_512 as sha3 } from '@noble/hashes/sha3.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { burn } from '../vm/values/fuel.ts';

const ALGORITHMS = { md5, sha1, sha256, sha512, sha3 };

/** Bytes to hash between two looks at the time limit. */
const BATCH = 2 ** 16;

export type Algorithm = keyof typeof ALGORITHMS;

export function hexDigest(algorithm: Algorithm, bytes: Uint8Array): string {
  const hash = ALGORITHMS[algorithm].create();
  for (let at = 0; at < bytes.length; at += BATCH) {
    const batch = bytes.subarray(at, at + BATCH);
    burn(batch.length >> 4);
    hash.update(batch);
  }
  return bytesToHex(hash.digest());
}
