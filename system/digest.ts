import type { Chunks } from './replace-file.ts';

/** In hexadecimal digits: 128 bits of SHA-256. */
export const DIGEST_LENGTH = 32;

export function digestOf(chunks: Chunks): string {
  // Loading it takes a third as long as starting Node.
  const hash = (require('node:crypto') as typeof import('node:crypto')).createHash('sha256');
  for (const chunk of chunks) hash.update(chunk);
  return hash.digest().toString('hex', 0, DIGEST_LENGTH / 2);
}

/** Of plain data. JSON alone would take -0 for 0, which a program can tell apart. */
export function digestOfData(data: unknown): string {
  const text = JSON.stringify(data, (_, value) =>
    typeof value === 'number'
      ? `n${Object.is(value, -0) ? '-0' : value}`
      : typeof value === 'string'
        ? `s${value}`
        : value,
  );
  return digestOf([Buffer.from(text)]);
}
