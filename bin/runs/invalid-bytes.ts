// A comment in some legacy code page must come through the formatter as it went in. Each byte that is not UTF-8 travels
// as half a surrogate pair, which no decoded text contains.

import { writeMessage } from '../../system/descriptors.ts';
import { decodeSource, encodingWarning, isUtf16 } from '../../vm/session/encodings.ts';

const STRAY = 0xdc00;

/** Matches bytes, as Latin-1: a well-formed character of several, or else one stray. */
const SEQUENCE =
  /(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|(?:[\xe1-\xec\xee\xef]|\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]|[\x80-\xff]/g;

/** Warns if there are strays. */
export function decodeKeepingStrays(name: string, bytes: Buffer): { text: string; hasStrays: boolean } {
  const decoded = decodeSource(bytes);
  const warning = isUtf16(bytes) ? null : encodingWarning(name, bytes, decoded);
  if (warning === null) return { text: decoded, hasStrays: false };
  writeMessage(`${warning}\n`);
  const text = bytes.toString('latin1').replace(SEQUENCE, (found) => {
    return found.length > 1
      ? Buffer.from(found, 'latin1').toString()
      : String.fromCharCode(STRAY + found.charCodeAt(0));
  });
  return { text, hasStrays: true };
}

export function encodeWithStrays(text: string): Buffer {
  const pieces = text.split(/(\p{Surrogate})/u);
  return Buffer.concat(
    pieces.map((piece, index) => (index % 2 === 0 ? Buffer.from(piece) : Buffer.of(piece.charCodeAt(0) - STRAY))),
  );
}
