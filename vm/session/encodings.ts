// Files as editors save them.

import { decodeUtf8 } from '../values/utf8.ts';

export function isUtf16(bytes: Uint8Array): boolean {
  return (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff);
}

/** The text of a program: UTF-8, or UTF-16 if it has a byte-order mark. The mark of UTF-8 stays, for the lexer to skip. */
export function decodeSource(bytes: Uint8Array): string {
  if (!isUtf16(bytes)) return decodeUtf8(bytes);
  // Not every build of Node decodes big-endian text.
  const littleEndian = bytes[0] === 0xff ? bytes : Uint8Array.from(bytes, (_, index) => bytes[index ^ 1]);
  return new TextDecoder('utf-16le').decode(littleEndian);
}

/** What to tell the user if `text`, which was decoded from `bytes`, has lost some of them. */
export function encodingWarning(name: string, bytes: Uint8Array, text: string): string | null {
  if (!text.includes('\ufffd')) return null;
  const strict = new TextDecoder('utf-8', { fatal: true });
  for (let start = 0, line = 1; start < bytes.length; line++) {
    const end = bytes.indexOf(10, start) + 1 || bytes.length;
    try {
      strict.decode(bytes.subarray(start, end));
    } catch {
      return `WARNING: ${name}:${line} has bytes that are not UTF-8; each is read as U+FFFD.`;
    }
    start = end;
  }
  return null;
}
