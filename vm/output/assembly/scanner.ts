// Checks a JSON text and makes its tape. It traps on whatever is not JSON, and on whatever Jsonnet might read otherwise
// or that is too rare to be worth code here: a repeated name, a name with escapes, a surrogate escape, a huge number.

import { Tape } from '../tape.ts';
import {
  Byte,
  byteAt,
  bytesAfter,
  cell,
  ESCAPE_LETTERS,
  hexAt,
  indexIn,
  isDigit,
  isSurrogate,
  pointAt,
  TAPE_CAPACITY,
  tape,
  text,
  unusualIn,
  VECTOR,
} from './input.ts';

/** With no more digits, and no more than two in its exponent, a number is finite. */
const MOST_DIGITS = 200;

let at = 0;
let nextEntry = 0;

/** Returns how many cells the tape has. */
export function scan(length: i32): i32 {
  store<u8>(text + length, 0);
  at = 0;
  nextEntry = Tape.Root;
  scanValue(0, 0);
  demand(skipSpace() === 0 && at === length);
  return nextEntry;
}

function demand(holds: bool): void {
  if (!holds) unreachable();
}

function setCell(index: i32, value: i32): void {
  store<i32>(tape + (index << 2), value);
}

/** Returns the byte that follows. */
function skipSpace(): i32 {
  let byte = byteAt(at);
  while (byte === Byte.Space || byte === Byte.Newline || byte === Byte.Return || byte === Byte.Tab) {
    const spaces = i8x16.bitmask(i8x16.eq(v128.load(text + at + 1), i8x16.splat(i8(Byte.Space))));
    at += 1 + ctz(~spaces);
    byte = byteAt(at);
  }
  return byte;
}

function scanValue(name: i32, depth: i32): i32 {
  const entry = nextEntry;
  nextEntry += Tape.Count;
  demand(nextEntry <= TAPE_CAPACITY);
  const byte = skipSpace();
  setCell(entry + Tape.Name, name);
  setCell(entry + Tape.Start, at);
  setCell(entry + Tape.Next, 0);
  if (byte === Byte.Quote) scanString(true);
  else if (byte === Byte.LeftBrace || byte === Byte.LeftBracket) {
    setCell(entry + Tape.First, scanMembers(byte === Byte.LeftBrace, depth + 1));
  } else if (byte === Byte.Minus || isDigit(byte)) scanNumber();
  else demand(skips('true') || skips('false') || skips('null'));
  setCell(entry + Tape.End, at);
  setCell(entry + Tape.After, nextEntry);
  return entry;
}

/** Returns the first. */
function scanMembers(areFields: bool, depth: i32): i32 {
  demand(depth <= Tape.Deepest);
  const closer = areFields ? Byte.RightBrace : Byte.RightBracket;
  const first = nextEntry;
  let count = 0;
  at++;
  for (let last = 0; skipSpace() !== closer; count++) {
    if (count > 0) expect(Byte.Comma);
    let name = 0;
    if (areFields) {
      demand(skipSpace() === Byte.Quote);
      name = at;
      scanString(false);
      expect(Byte.Colon);
    }
    const member = scanValue(name, depth);
    setCell(last + Tape.Next, member);
    last = member;
  }
  at++;
  if (count === 0) return 0;
  unsorted = first;
  return areFields ? sortFields(count) : first;
}

function expect(byte: i32): void {
  demand(skipSpace() === byte);
  at++;
}

function skips(word: string): bool {
  for (let index = 0; index < word.length; index++) if (byteAt(at + index) !== word.charCodeAt(index)) return false;
  at += word.length;
  return true;
}

function scanString(mayEscape: bool): void {
  let next = at + 1;
  while (true) {
    const unusual = unusualIn(v128.load(text + next));
    next += unusual === 0 ? VECTOR : ctz(unusual);
    if (unusual === 0) continue;
    const byte = byteAt(next);
    if (byte === Byte.Quote) break;
    if (byte === Byte.Backslash) {
      const letter = byteAt(next + 1);
      demand(mayEscape);
      if (letter === Byte.LowerU) demand(hexAt(next + 2) >= 0 && !isSurrogate(hexAt(next + 2)));
      else demand(letter === Byte.Slash || indexIn(ESCAPE_LETTERS, letter) >= 0);
      next += 2;
    } else if (byte === Byte.Delete) next++;
    else {
      demand(byte > Byte.Delete && pointAt(next) >= 0);
      next += 1 + bytesAfter(byte);
    }
  }
  at = next + 1;
}

function scanNumber(): void {
  if (byteAt(at) === Byte.Minus) at++;
  if (byteAt(at) === Byte.Zero) at++;
  else skipDigits(MOST_DIGITS);
  if (byteAt(at) === Byte.Dot) {
    at++;
    skipDigits(MOST_DIGITS);
  }
  if ((byteAt(at) | Byte.Lower) !== Byte.LowerE) return;
  at++;
  if (byteAt(at) === Byte.Plus || byteAt(at) === Byte.Minus) at++;
  skipDigits(2);
}

function skipDigits(most: i32): void {
  const start = at;
  while (isDigit(byteAt(at))) at++;
  demand(at > start && at - start <= most);
}

/** The first field that `sortFields` has yet to take. */
let unsorted = 0;

/** A merge sort of the next `count` fields. Returns the first. Entry 0 stands before each list that is being merged. */
function sortFields(count: i32): i32 {
  if (count === 1) {
    const only = unsorted;
    unsorted = cell(only + Tape.Next);
    setCell(only + Tape.Next, 0);
    return only;
  }
  let left = sortFields(count >> 1);
  let right = sortFields(count - (count >> 1));
  let last = 0;
  while (left !== 0 && right !== 0) {
    const least = precedes(cell(left + Tape.Name), cell(right + Tape.Name)) ? left : right;
    if (least === left) left = cell(left + Tape.Next);
    else right = cell(right + Tape.Next);
    setCell(last + Tape.Next, least);
    last = least;
  }
  setCell(last + Tape.Next, left | right);
  return cell(Tape.Next);
}

/** UTF-8 has the order of its code points. Any sort compares two equal names at some point, so repeats show here. */
function precedes(left: i32, right: i32): bool {
  let offset = 1;
  while (byteAt(left + offset) === byteAt(right + offset)) demand(byteAt(left + offset++) !== Byte.Quote);
  const one = byteAt(left + offset);
  const other = byteAt(right + offset);
  return one === Byte.Quote || (other !== Byte.Quote && one < other);
}
