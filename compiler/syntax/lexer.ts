// The lexer holds one token at a time in its own fields, so a token costs no allocation. Comments, strings and text
// blocks, which are most of a library's bytes, are crossed with `indexOf`: native code is fast before V8 has warmed up.

import type { Source } from '../source.ts';
import { type StaticError, staticError } from '../static-error.ts';
import type { StringStyle } from './ast.ts';
import type { Fodder } from './fodder.ts';
import { describeCharacter, describeToken, KEYWORDS, Token } from './tokens.ts';

const enum Character {
  Tab = 9,
  Newline = 10,
  Return = 13,
  Space = 32,
  DoubleQuote = 34,
  Dollar = 36,
  Star = 42,
  Plus = 43,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  Equals = 61,
  UpperE = 69,
  Backslash = 92,
  Underscore = 95,
  LowerE = 101,
  Bar = 124,
}

/** What an ASCII character can begin. Punctuation is listed as its own token, and these follow the tokens. */
const enum Begins {
  Nothing = 0,
  Space = 64,
  Letter,
  Digit,
  Symbol,
  Quote,
  Verbatim,
  Comment,
}

const BEGINS = new Uint8Array(128);
for (const [characters, begins] of [
  [' \t\r\n', Begins.Space],
  ['abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_', Begins.Letter],
  ['0123456789', Begins.Digit],
  ['!$:~+-&|^=<>*/%', Begins.Symbol],
  ['"\'', Begins.Quote],
  ['@', Begins.Verbatim],
  ['#', Begins.Comment],
] as const) {
  for (let index = 0; index < characters.length; index++) BEGINS[characters.charCodeAt(index)] = begins;
}
for (let index = 0; index < 9; index++) BEGINS['{}[](),.;'.charCodeAt(index)] = Token.LeftBrace + index;

// Words seen lately, by hash. A hit needs no new string, says whether the word is a keyword, and gives equal names
// one identity, which makes later comparisons and lookups cheap. Keywords keep their places; other words come and go.
const WORD_MASK = 8191;
const WORDS: string[] = new Array<string>(WORD_MASK + 1).fill('');
const WORD_TOKENS = new Uint8Array(WORD_MASK + 1).fill(Token.Identifier);
KEYWORDS.forEach((keyword, index) => {
  let hash = 0;
  for (let at = 0; at < keyword.length; at++) hash = (hash * 31 + keyword.charCodeAt(at)) & WORD_MASK;
  WORDS[hash] = keyword;
  WORD_TOKENS[hash] = Token.Assert + index;
});

export type FodderReader = (text: string, start: number, end: number) => Fodder;

const NO_FODDER: Fodder = [];

export class Lexer {
  readonly source: Source;
  token: Token = Token.End;
  start = 0;
  end = 0;
  /** A word, an operator, or the inside of a string. Between ordinary quotes, escapes are still as written. */
  content = '';
  style: StringStyle = 'single';
  hasEscapes = false;
  /** What precedes the token, if there is a reader for it. */
  fodder: Fodder = NO_FODDER;
  /** Where the token before this one ended. */
  previousEnd = 0;
  private readonly text: string;
  private readonly readFodder: FodderReader | null;
  /** The next backslash, so that a string is searched for one only when it has one. */
  private nextBackslash = -1;

  constructor(source: Source, readFodder: FodderReader | null) {
    this.source = source;
    this.text = source.text;
    this.readFodder = readFodder;
  }

  /** Moves to the next token, and returns the fodder of the one that it leaves. */
  advance(): Fodder {
    const text = this.text;
    const length = text.length;
    let at = this.end;
    this.previousEnd = at;

    let character = 0;
    let begins: number = Begins.Nothing;
    while (at < length) {
      character = text.charCodeAt(at);
      begins = character < 128 ? BEGINS[character] : Begins.Nothing;
      if (begins === Begins.Space) at++;
      else if (begins === Begins.Comment || character === Character.Slash) {
        const end = this.skipComment(at);
        if (end === at) break;
        at = end;
      } else break;
    }

    const left = this.fodder;
    if (this.readFodder !== null) this.fodder = this.readFodder(text, this.end, at);
    this.start = at;
    if (at === length) {
      this.token = Token.End;
      this.end = at;
    } else if (begins === Begins.Letter) this.scanWord(at);
    else if (begins > Begins.Nothing && begins < Begins.Space) {
      this.token = begins;
      this.end = at + 1;
    } else if (begins === Begins.Symbol) this.scanSymbols(at);
    else if (begins === Begins.Quote) this.scanString(at, character);
    else if (begins === Begins.Digit) this.scanNumber(at);
    else if (begins === Begins.Verbatim) this.scanVerbatimString(at);
    else throw this.errorAt(at, `Could not lex the character ${describeCharacter(text.codePointAt(at))}`);
    return left;
  }

  /** The current token, as messages name it. */
  describe(): string {
    let content = this.token === Token.String ? this.content : this.text.slice(this.start, this.end);
    if (this.token === Token.Number) content = content.replaceAll('_', '');
    return describeToken(this.token, content, this.style);
  }

  /** Returns the end of the comment at `at`, or `at` itself for a slash that begins none. */
  private skipComment(at: number): number {
    const text = this.text;
    const second = text.charCodeAt(at) === Character.Slash ? text.charCodeAt(at + 1) : Character.Slash;
    if (second === Character.Slash) {
      const end = text.indexOf('\n', at);
      return end < 0 ? text.length : end;
    }
    if (second !== Character.Star) return at;
    const end = text.indexOf('*/', at + 2);
    if (end < 0) throw this.errorAt(at, 'Multi-line comment has no terminating */');
    return end + 2;
  }

  private scanWord(start: number): void {
    const text = this.text;
    const length = text.length;
    let hash = 0;
    let at = start;
    for (; at < length; at++) {
      const character = text.charCodeAt(at);
      const begins = character < 128 ? BEGINS[character] : Begins.Nothing;
      if (begins !== Begins.Letter && begins !== Begins.Digit) break;
      hash = (hash * 31 + character) & WORD_MASK;
    }
    this.end = at;

    const known = WORDS[hash];
    if (known.length === at - start && text.startsWith(known, start)) {
      this.token = WORD_TOKENS[hash];
      this.content = known;
      return;
    }
    this.token = Token.Identifier;
    this.content = text.slice(start, at);
    if (WORD_TOKENS[hash] === Token.Identifier) WORDS[hash] = this.content;
  }

  private scanSymbols(start: number): void {
    const text = this.text;
    const first = text.charCodeAt(start);
    if (first === Character.Bar && text.startsWith('|||', start)) {
      this.scanTextBlock(start);
      return;
    }
    let end = start + 1;
    let last = first;
    for (; end < text.length; end++) {
      const character = text.charCodeAt(end);
      if (character >= 128 || BEGINS[character] !== Begins.Symbol || character === Character.Slash) break;
      if (character === Character.Bar && text.charCodeAt(end + 1) === Character.Bar) break;
      last = character;
    }
    // A run that ends in a prefix symbol gives up all but its first character. So go-jsonnet refuses `a==-1`.
    if (end > start + 1 && last !== Character.Colon && '+-~!$'.includes(text[end - 1])) end = start + 1;

    this.end = end;
    this.content = text.slice(start, end);
    if (end > start + 1) this.token = Token.Operator;
    else if (first === Character.Colon) this.token = Token.Colon;
    else if (first === Character.Equals) this.token = Token.Equals;
    else this.token = first === Character.Dollar ? Token.Dollar : Token.Operator;
  }

  private scanString(start: number, quote: number): void {
    const text = this.text;
    const isDouble = quote === Character.DoubleQuote;
    if (this.nextBackslash <= start) {
      const found = text.indexOf('\\', start);
      this.nextBackslash = found < 0 ? text.length : found;
    }
    let end = start;
    let backslashes: number;
    do {
      end = text.indexOf(isDouble ? '"' : "'", end + 1);
      if (end < 0) throw this.errorAt(start, 'Unterminated String');
      for (backslashes = 0; text.charCodeAt(end - 1 - backslashes) === Character.Backslash; ) backslashes++;
    } while ((backslashes & 1) === 1);
    this.foundString(text.slice(start + 1, end), isDouble ? 'double' : 'single', end + 1);
    this.hasEscapes = this.nextBackslash < end;
  }

  private scanVerbatimString(start: number): void {
    const text = this.text;
    const quote = text[start + 1];
    if (quote !== '"' && quote !== "'") {
      throw this.errorAt(start, `Couldn't lex verbatim string, junk after '@': ${text.codePointAt(start + 1) ?? -1}`);
    }
    let end = text.indexOf(quote, start + 2);
    while (end >= 0 && text[end + 1] === quote) end = text.indexOf(quote, end + 2);
    if (end < 0) throw this.errorAt(start, 'Unterminated String');
    const content = text.slice(start + 2, end).replaceAll(quote + quote, quote);
    this.foundString(content, quote === '"' ? 'verbatim-double' : 'verbatim-single', end + 1);
  }

  private scanTextBlock(start: number): void {
    const text = this.text;
    const dropsLastNewline = text.charCodeAt(start + 3) === Character.Minus;
    let at = start + (dropsLastNewline ? 4 : 3);
    while (isBlank(text.charCodeAt(at)) || text.charCodeAt(at) === Character.Return) at++;
    if (text.charCodeAt(at++) !== Character.Newline)
      throw this.errorAt(start, 'Text block requires new line after |||.');

    let content = '';
    for (; text.charCodeAt(at) === Character.Newline; at++) content += '\n';
    const indent = text.slice(at, this.skipBlanks(at));
    if (indent === '') throw this.errorAt(start, "Text block's first line must start with whitespace");
    do {
      let end = text.indexOf('\n', at);
      if (end < 0) throw this.errorAt(start, 'Unexpected EOF');
      while (text.charCodeAt(end) === Character.Newline) end++;
      content += text.slice(at + indent.length, end);
      at = end;
    } while (text.startsWith(indent, at));

    at = this.skipBlanks(at);
    if (!text.startsWith('|||', at)) throw this.errorAt(start, 'Text block not terminated with |||');
    this.foundString(dropsLastNewline ? content.slice(0, -1) : content, 'block', at + 3);
  }

  private skipBlanks(start: number): number {
    let at = start;
    while (isBlank(this.text.charCodeAt(at))) at++;
    return at;
  }

  private foundString(content: string, style: StringStyle, end: number): void {
    this.token = Token.String;
    this.content = content;
    this.style = style;
    this.hasEscapes = false;
    this.end = end;
  }

  private scanNumber(start: number): void {
    const text = this.text;
    let at = start + 1;
    if (text.charCodeAt(start) !== Character.Zero) at = this.skipDigits(start, '');
    else if (text.charCodeAt(at) === Character.Underscore) {
      throw this.errorAt(at, "Couldn't lex number, _ not allowed after leading 0");
    }
    if (text.charCodeAt(at) === Character.Dot) at = this.skipDigits(at + 1, 'decimal point');
    if (text.charCodeAt(at) === Character.LowerE || text.charCodeAt(at) === Character.UpperE) {
      const sign = text.charCodeAt(at + 1);
      const isSigned = sign === Character.Plus || sign === Character.Minus;
      at = isSigned ? this.skipDigits(at + 2, 'exponent sign') : this.skipDigits(at + 1, "'E'");
    }
    this.token = Token.Number;
    this.content = text.slice(start, at);
    this.end = at;
  }

  /** Skips one or more digits, with single underscores between them. */
  private skipDigits(start: number, precededBy: string): number {
    const text = this.text;
    for (let at = start; ; at++) {
      if (!isDigit(text.charCodeAt(at))) {
        const junk = describeCharacter(text.codePointAt(at));
        throw this.errorAt(at, `Couldn't lex number, junk after ${at === start ? precededBy : "'_'"}: ${junk}`);
      }
      while (isDigit(text.charCodeAt(at))) at++;
      if (text.charCodeAt(at) !== Character.Underscore) return at;
    }
  }

  private errorAt(at: number, reason: string): StaticError {
    return staticError(this.source, at, at, reason);
  }
}

function isDigit(character: number): boolean {
  return character >= Character.Zero && character <= Character.Nine;
}

function isBlank(character: number): boolean {
  return character === Character.Space || character === Character.Tab;
}
