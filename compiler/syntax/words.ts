// Names, keywords and operators are known by number. Comparing and looking up numbers is cheap, and a name becomes a
// string only if code that runs needs it, which is a minority of a library's names.

import { KEYWORDS } from './tokens.ts';

/** The words that every table begins with. The keywords come first, from 1 on. */
export const enum Word {
  None,
  In = 11,
  LastKeyword = 18,

  // The binary operators, loosest first.
  Or,
  And,
  BitwiseOr,
  BitwiseXor,
  BitwiseAnd,
  Equal,
  NotEqual,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  ShiftLeft,
  ShiftRight,
  Times,
  Divide,
  Modulo,
  // From here to `Complement`, the unary operators.
  Plus,
  Minus,
  Not,
  Complement,

  // What follows a field's name.
  Colon,
  TwoColons,
  ThreeColons,
  PlusColon,
  PlusTwoColons,
  PlusThreeColons,

  Equals,
  Dollar,
  Std,
  /** The standard library, under a name that no program can shadow. */
  OwnStd,
  Trace,
}

const OTHER_WORDS = '|| && | ^ & == != < <= > >= << >> * / % + - ! ~ : :: ::: +: +:: +::: = $ std $std trace';

export const FIXED_WORDS: readonly string[] = ['', ...KEYWORDS, ...OTHER_WORDS.split(' ')];

const FIRST_CAPACITY = 8192;
/** Past either of these, later files get a new table, and the old one goes with its trees. */
const MOST_WORDS = 1 << 16;
const MOST_BYTES = 1 << 21;
/** A call takes only so many arguments. */
const LONGEST_SPREAD = 1024;
/** Keeps every step of a hash a small integer, which costs no call and no allocation before V8 optimises. */
const HASH_BITS = (1 << 23) - 1;
/** 2^32 over the golden ratio squared. It scatters near hashes, or generated names would fill one long run of slots. */
const SCATTER = 0x61c88647;

const encoder = new TextEncoder();

export class Words {
  count = 1;
  /** Open addressing, at most half full; 0 is a free slot. */
  private slots = new Int32Array(FIRST_CAPACITY * 2);
  private mask = FIRST_CAPACITY * 2 - 1;
  private shift = Math.clz32(this.mask);
  /** Word n is spelt from `ends[n - 1]` to `ends[n]`. */
  private spellings = new Uint8Array(FIRST_CAPACITY * 16);
  private ends = new Int32Array(FIRST_CAPACITY + 1);
  private readonly strings: (string | undefined)[] = [...FIXED_WORDS];

  constructor() {
    const bytes = encoder.encode(FIXED_WORDS.join(''));
    for (let word = 1, start = 0; word < FIXED_WORDS.length; word++) {
      const end = start + FIXED_WORDS[word].length;
      this.ofBytes(bytes, start, end);
      start = end;
    }
  }

  /** The number of a word in ASCII. */
  ofBytes(bytes: Uint8Array, start: number, end: number): number {
    const { slots, mask, spellings, ends } = this;
    let hash = 0;
    for (let at = start; at < end; at++) hash = (hash * 251 + bytes[at]) & HASH_BITS;
    let slot = Math.imul(hash, SCATTER) >>> this.shift;
    // The first probe takes the same steps as any other, so that a first collision does not undo V8's optimising.
    for (;;) {
      slot = (slot + 1) & mask;
      const word = slots[slot];
      if (word === 0) break;
      const offset = ends[word - 1] - start;
      if (ends[word] === offset + end) {
        let at = start;
        while (at < end && spellings[offset + at] === bytes[at]) at++;
        if (at === end) return word;
      }
    }

    const word = this.count;
    let free = ends[word - 1];
    if (word * 2 > mask || free + end - start > spellings.length)
      return this.grow(end - start).ofBytes(bytes, start, end);
    for (let at = start; at < end; at++) spellings[free++] = bytes[at];
    ends[word] = free;
    slots[slot] = word;
    this.count = word + 1;
    return word;
  }

  /** The number of any text. */
  ofText(text: string): number {
    const bytes = encoder.encode(text);
    const word = this.ofBytes(bytes, 0, bytes.length);
    return bytes.length === text.length ? word : this.remember(word, text);
  }

  /** Equal words give the same string, which makes later comparisons quick. */
  text(word: number): string {
    const known = word < this.strings.length ? this.strings[word] : undefined;
    if (known !== undefined) return known;
    const spelling = this.spellings.subarray(this.ends[word - 1], this.ends[word]);
    const isShort = spelling.length <= LONGEST_SPREAD;
    const text = isShort ? Reflect.apply(String.fromCharCode, null, spelling) : new TextDecoder().decode(spelling);
    this.remember(word, text);
    return text;
  }

  isFull(): boolean {
    return this.count > MOST_WORDS || this.ends[this.count - 1] > MOST_BYTES;
  }

  private remember(word: number, text: string): number {
    // Growing by steps keeps the array dense.
    while (this.strings.length <= word) this.strings.length += 1000;
    this.strings[word] ??= text;
    return word;
  }

  /** Enters every word again, in order, into larger tables. */
  private grow(extraBytes: number): this {
    const { count, spellings, ends } = this;
    const capacity = count * 2 > this.mask ? this.mask + 1 : (this.mask + 1) / 2;
    this.slots = new Int32Array(capacity * 2);
    this.mask = capacity * 2 - 1;
    this.shift = Math.clz32(this.mask);
    this.spellings = new Uint8Array(Math.max(spellings.length, (ends[count - 1] + extraBytes) * 2));
    this.ends = new Int32Array(capacity + 1);
    this.count = 1;
    for (let word = 1; word < count; word++) this.ofBytes(spellings, ends[word - 1], ends[word]);
    return this;
  }
}

let current: Words | null = null;

/** Files share a table, so that they share their strings. */
export function wordsForNewTree(): Words {
  if (current === null || current.isFull()) current = new Words();
  return current;
}
