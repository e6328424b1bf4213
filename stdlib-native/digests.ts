import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha512 } from '@noble/hashes/sha2.js';
import { sha3_512 as sha3 } from '@noble/hashes/sha3.js';
import { bytesToHex } from '@noble/hashes/utils.js';

const ALGORITHMS = { md5, sha1, sha256, sha512, sha3 };

export type Algorithm = keyof typeof ALGORITHMS;

export function hexDigest(algorithm: Algorithm, bytes: Uint8Array): string {
  return bytesToHex(ALGORITHMS[algorithm](bytes));
}
