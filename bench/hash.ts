import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';

const chunk: Buffer = Buffer.alloc(1 << 16);

export function hashText(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/** Reads in chunks: the larger this process grows, the longer every timed spawn takes. */
export function hashFile(path: string): string {
  const hash = createHash('sha256');
  const file = openSync(path, 'r');
  for (let size = readSync(file, chunk); size > 0; size = readSync(file, chunk)) hash.update(chunk.subarray(0, size));
  closeSync(file);
  return hash.digest('hex');
}
