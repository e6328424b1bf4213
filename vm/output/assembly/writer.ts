// Writes a string, or a value on a tape, in the same bytes as ../json.ts.

import { Spacing, Tape } from '../tape.ts';
import {
  Byte,
  byteAt,
  bytesAfter,
  cell,
  ESCAPE_LETTERS,
  ESCAPED,
  hexAt,
  indexIn,
  isDigit,
  pointAt,
  text,
  unusualIn,
  VECTOR,
} from './input.ts';

/** Takes the bytes so far, which end with a whole character. */
declare function flush(start: usize, length: i32): void;
/** Writes the number that is spelt there in the text, and returns how many bytes that takes. */
declare function writeNumber(start: i32, end: i32, target: usize): i32;

const FULL = 1 << 14;
/** The most that is written between two looks at the room: a number, or a line's indentation. */
const SLACK = 1 << 14;
/** An integer with no more digits is written as it is spelt. */
const EXACT_DIGITS = 15;

const output = heap.alloc(FULL + SLACK);
let next = output;

let firstEscaped = 0;
let lastEscaped = 0;
let spacing = 0;
let indent = 0;

/** Writes the text as a part of a string. Besides what JSON must escape, the code points of a range become `\u` escapes. */
export function escapeText(length: i32, from: i32, to: i32): void {
  begin(from, to);
  store<u8>(text + length, 0);
  writeContent(0, length, false);
  finish();
}

/** `margin` is how many spaces begin the line on which the value begins. The deepest line must fit into `SLACK`. */
export function writeValue(entry: i32, margin: i32, step: i32, spaces: Spacing, from: i32, to: i32): void {
  begin(from, to);
  indent = step;
  spacing = spaces;
  writeEntry(entry, margin);
  finish();
}

function begin(from: i32, to: i32): void {
  next = output;
  firstEscaped = from;
  lastEscaped = to;
}

function finish(): void {
  flush(output, i32(next - output));
  next = output;
}

function put(byte: i32): void {
  store<u8>(next++, byte);
}

function writeEntry(entry: i32, margin: i32): void {
  const start = cell(entry + Tape.Start);
  const end = cell(entry + Tape.End);
  const byte = byteAt(start);
  if (byte === Byte.Quote) writeLiteral(start);
  else if (byte === Byte.LeftBrace || byte === Byte.LeftBracket) writeContainer(entry, byte === Byte.LeftBrace, margin);
  else if (byte >= Byte.LowerA || isExact(start, end)) {
    v128.store(next, v128.load(text + start));
    next += end - start;
  } else next += writeNumber(start, end, next);
}

function isExact(start: i32, end: i32): bool {
  for (let at = start + 1; at < end; at++) if (!isDigit(byteAt(at))) return false;
  return end - start <= EXACT_DIGITS;
}

function writeContainer(entry: i32, isObject: bool, margin: i32): void {
  const first = cell(entry + Tape.First);
  put(isObject ? Byte.LeftBrace : Byte.LeftBracket);
  for (let member = first; member !== 0; member = cell(member + Tape.Next)) {
    if (member !== first) put(Byte.Comma);
    if (member !== first && spacing & Spacing.AfterComma) put(Byte.Space);
    beginLine(margin + indent);
    if (isObject) {
      writeLiteral(cell(member + Tape.Name));
      put(Byte.Colon);
      if (spacing & Spacing.AfterColon) put(Byte.Space);
    }
    writeEntry(member, margin + indent);
  }
  if (first === 0 && spacing & Spacing.EmptyWithSpace) put(Byte.Space);
  else {
    if (first === 0) beginLine(0);
    beginLine(margin);
  }
  put(isObject ? Byte.RightBrace : Byte.RightBracket);
}

function beginLine(margin: i32): void {
  if (i32(next - output) >= FULL) finish();
  if (spacing & Spacing.Newline) put(Byte.Newline);
  for (let done = 0; done < margin; done += VECTOR) v128.store(next + done, i8x16.splat(i8(Byte.Space)));
  next += margin;
}

function writeLiteral(start: i32): void {
  put(Byte.Quote);
  writeContent(start + 1, 0, true);
  put(Byte.Quote);
}

/** A literal has escapes already, and ends at its quote. Any other text ends at `end`, where a NUL stands. */
function writeContent(start: i32, end: i32, isLiteral: bool): void {
  for (let at = start; ; ) {
    if (i32(next - output) >= FULL) finish();
    const bytes = v128.load(text + at);
    const unusual = unusualIn(bytes);
    const usual = unusual === 0 ? VECTOR : ctz(unusual);
    v128.store(next, bytes);
    next += usual;
    at += usual;
    if (unusual === 0) continue;
    if (isLiteral ? byteAt(at) === Byte.Quote : at === end) break;
    at = writeUnusual(at, isLiteral);
  }
}

/** Writes one character, and returns where the next begins. */
function writeUnusual(at: i32, isLiteral: bool): i32 {
  const byte = byteAt(at);
  if (byte > Byte.Delete) {
    writePoint(pointAt(at));
    return at + 1 + bytesAfter(byte);
  }
  if (byte !== Byte.Backslash || !isLiteral) {
    writePoint(byte);
    return at + 1;
  }
  const letter = byteAt(at + 1);
  if (letter === Byte.LowerU) {
    writePoint(hexAt(at + 2));
    return at + 6;
  }
  if (letter !== Byte.Slash) put(Byte.Backslash);
  put(letter);
  return at + 2;
}

function writePoint(point: i32): void {
  const short = point === Byte.Quote ? 0 : indexIn(ESCAPED, point);
  if (short >= 0) {
    put(Byte.Backslash);
    put(ESCAPE_LETTERS.charCodeAt(short));
  } else if (point < Byte.Space || (point >= firstEscaped && point <= lastEscaped)) {
    put(Byte.Backslash);
    put(Byte.LowerU);
    for (let shift = 12; shift >= 0; shift -= 4) put('0123456789abcdef'.charCodeAt((point >> shift) & 15));
  } else {
    const more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    put(more === 0 ? point : (0xff80 >> more) | (point >> (6 * more)));
    for (let shift = 6 * (more - 1); shift >= 0; shift -= 6) put(0x80 | ((point >> shift) & 0x3f));
  }
}
