// The text and its tape, which JavaScript puts here, and the bytes of JSON.

/** They share all but two pages of the memory evenly. */
export const TEXT_CAPACITY = (memory.size() - 2) << 15;
export const TAPE_CAPACITY = TEXT_CAPACITY >> 2;
export const VECTOR = 16;

/** The NUL that ends a text, and a vector that begins at it, may lie beyond the capacity. */
export const text = heap.alloc(TEXT_CAPACITY + 2 * VECTOR);
export const tape = heap.alloc(TAPE_CAPACITY << 2);

export const enum Byte {
  Tab = 9,
  Newline = 10,
  Return = 13,
  Space = 32,
  Quote = 34,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Colon = 58,
  LeftBracket = 91,
  Backslash = 92,
  RightBracket = 93,
  LowerA = 97,
  LowerE = 101,
  LowerU = 117,
  LeftBrace = 123,
  RightBrace = 125,
  Delete = 127,
  /** Setting this bit makes a letter lower case. */
  Lower = Space,
}

export function byteAt(at: i32): i32 {
  return load<u8>(text + at);
}

export function cell(index: i32): i32 {
  return load<i32>(tape + (index << 2));
}

export function isDigit(byte: i32): bool {
  return u32(byte - Byte.Zero) < 10;
}

/** A bit for each byte that is no printable ASCII, or is a quote or a backslash. */
export function unusualIn(bytes: v128): i32 {
  // To a signed comparison, adding 1 makes DEL and all above it less than a space.
  const unprintable = i8x16.le_s(i8x16.add(bytes, i8x16.splat(1)), i8x16.splat(i8(Byte.Space)));
  const quotes = i8x16.eq(bytes, i8x16.splat(i8(Byte.Quote)));
  return i8x16.bitmask(v128.or(v128.or(unprintable, quotes), i8x16.eq(bytes, i8x16.splat(i8(Byte.Backslash)))));
}

/** The value of four hexadecimal digits, or -1. */
export function hexAt(start: i32): i32 {
  let value = 0;
  for (let at = start; at < start + 4; at++) {
    const letter = (byteAt(at) | Byte.Lower) - Byte.LowerA;
    if (isDigit(byteAt(at))) value = value * 16 + byteAt(at) - Byte.Zero;
    else if (u32(letter) < 6) value = value * 16 + 10 + letter;
    else return -1;
  }
  return value;
}

/** How many bytes follow the first of a character that is not ASCII. */
export function bytesAfter(first: i32): i32 {
  return first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3;
}

/** The code point of such a character, or -1 if its bytes are no UTF-8. */
export function pointAt(start: i32): i32 {
  const first = byteAt(start);
  const more = bytesAfter(first);
  let point = first & (0x3f >> more);
  for (let at = start + 1; at <= start + more; at++) {
    if ((byteAt(at) & 0xc0) !== 0x80) return -1;
    point = (point << 6) | (byteAt(at) & 0x3f);
  }
  const least = more === 1 ? 0x80 : more === 2 ? 0x800 : 0x10000;
  return first < 0xc0 || first > 0xf4 || point < least || point > 0x10ffff || isSurrogate(point) ? -1 : point;
}

export function isSurrogate(point: i32): bool {
  return point >> 11 === 0xd800 >> 11;
}

/** The letters of the short escapes, and what they stand for. */
export const ESCAPE_LETTERS = '"\\bfnrt';
export const ESCAPED = '"\\\b\f\n\r\t';

export function indexIn(characters: string, byte: i32): i32 {
  for (let index = 0; index < characters.length; index++) if (characters.charCodeAt(index) === byte) return index;
  return -1;
}
