// Cuts a stream into documents before any parsing, as go-jsonnet does. So comments above the first `---` are a null
// document of their own, and a directive is parted from the document that it was meant for.

import { YamlError } from './error.ts';

export interface Piece {
  /** Ends in `\n`, and has no carriage return, next-line character or leading byte order mark. */
  text: string;
  firstLine: number;
}

const MARKER_LINE = /(?<![^\n])---(?=[ \t\n]|\r\n|$)/g;
const FORBIDDEN_CHARACTER = /[\0-\x08\v\f\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]/;
const READ_BUFFER_BYTES = 4096;

export function splitStream(text: string): { pieces: Piece[]; isStream: boolean } {
  const markers = Array.from(text.matchAll(MARKER_LINE), (match) => match.index);
  const end = readableLength(text, markers.at(-1));
  const pieces: Piece[] = [];
  let start = 0;
  let line = 1;
  for (const cut of [...markers, end]) {
    if (cut === start) continue;
    const previous = pieces.at(-1);
    if (previous) line += countLines(previous.text);
    pieces.push(preparePiece(text.slice(start, cut), line));
    start = cut;
  }
  return { pieces, isStream: markers.length > 0 };
}

/** go-jsonnet loses a last line that has no line feed and exactly fills its read buffer, once or several times. */
function readableLength(text: string, lastMarker: number | undefined): number {
  const lastLine = text.lastIndexOf('\n') + 1;
  if (text.endsWith('\r') || (lastLine > 0 && lastLine === lastMarker)) return text.length;
  return new TextEncoder().encode(text.slice(lastLine)).length % READ_BUFFER_BYTES === 0 ? lastLine : text.length;
}

function preparePiece(source: string, firstLine: number): Piece {
  const terminated = source.endsWith('\n') ? source : source + (source.endsWith('\r') ? '\r\n' : '\n');
  // Of two carriage returns before a line feed, the splitter takes one and the parser the other.
  const text = terminated.slice(source[0] === '\ufeff' ? 1 : 0).replace(/\r\r?\n|[\r\x85]/g, '\n');
  const forbidden = text.search(FORBIDDEN_CHARACTER);
  if (forbidden >= 0) {
    const code = text.charCodeAt(forbidden).toString(16).toUpperCase().padStart(4, '0');
    throw new YamlError(firstLine + countLines(text.slice(0, forbidden)), `the character U+${code} is not allowed`);
  }
  return { text, firstLine };
}

function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
