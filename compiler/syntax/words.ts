// Names, keywords and operators are known by number. Comparing and looking up numbers is cheap, and a name becomes a
// string only if code that runs needs it, which is a minority of a library's names.

import { KEYWORDS } from './tokens.ts';
import { WordTable } from './word-table.ts';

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

/** A call takes only so many arguments. */
const LONGEST_SPREAD = 1024;

const encoder = new TextEncoder();

/** A `WordTable`, in JavaScript or in WebAssembly. */
export type Spellings = Pick<WordTable, 'ofBytes' | 'spelling' | 'isFull'>;

export class Words<Table extends Spellings = Spellings> {
  readonly table: Table;
  private readonly strings: (string | undefined)[] = [...FIXED_WORDS];

  constructor(emptyTable: Table) {
    this.table = emptyTable;
    const bytes = encoder.encode(FIXED_WORDS.join(''));
    for (let word = 1, start = 0; word < FIXED_WORDS.length; word++) {
      const end = start + FIXED_WORDS[word].length;
      emptyTable.ofBytes(bytes, start, end);
      start = end;
    }
  }

  /** The number of any text. */
  ofText(text: string): number {
    const bytes = encoder.encode(text);
    const word = this.table.ofBytes(bytes, 0, bytes.length);
    return bytes.length === text.length ? word : this.remember(word, text);
  }

  /** Equal words give the same string, which makes later comparisons quick. */
  text(word: number): string {
    const known = word < this.strings.length ? this.strings[word] : undefined;
    if (known !== undefined) return known;
    const spelling = this.table.spelling(word);
    const isShort = spelling.length <= LONGEST_SPREAD;
    const text = isShort ? Reflect.apply(String.fromCharCode, null, spelling) : new TextDecoder().decode(spelling);
    this.remember(word, text);
    return text;
  }

  private remember(word: number, text: string): number {
    // Growing by steps keeps the array dense.
    while (this.strings.length <= word) this.strings.length += 1000;
    this.strings[word] ??= text;
    return word;
  }
}

let current: Words<WordTable> | null = null;

/** Files share a table, so that they share their strings. */
export function wordsForNewTree(): Words<WordTable> {
  if (current === null || current.table.isFull()) current = new Words(new WordTable());
  return current;
}
