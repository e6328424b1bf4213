// The lexer holds one token at a time in its own fields, so a token costs no allocation. It looks at a copy of the text
// with a byte for each character, which is quicker to index than a string. Comments, strings and text blocks, which are
// most of a library, are crossed with `indexOf`: native code is fast before V8 has warmed up.

import { contentStart, type Source } from '../source.ts';
import { type StaticError, staticError } from '../static-error.ts';
import type { StringStyle } from './ast.ts';
import type { Fodder } from './fodder.ts';
import { describeCharacter, describeToken, explainCharacter, Token } from './tokens.ts';
import { wordNumber, words } from './words.ts';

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
  Comment,
  Symbol,
  Quote,
  Verbatim,
  // These two stand last, so that one comparison finds what may continue a word.
  Digit,
  Letter,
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

const KEYWORD_COUNT = Token.True - Token.Assert + 1;

/** Shared by all lexers in turn, since none outlives its parse. */
let scratch = new Uint8Array(0);
const encoder = new TextEncoder();

/** The text with a byte for each UTF-16 unit, DEL standing for all that is not ASCII, and then NUL. */
function narrow(text: string): Uint8Array {
  if (scratch.length < text.length + 4) scratch = new Uint8Array(text.length * 2 + 4);
  const { read, written } = encoder.encodeInto(text, scratch);
  if (read < text.length || written > read) encoder.encodeInto(text.replace(/[^\0-\x7f]/g, '\x7f'), scratch);
  scratch[text.length] = 0;
  return scratch;
}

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
  private readonly bytes: Uint8Array;
  private readonly readFodder: FodderReader | null;
  /** The next backslash, so that a string is searched for one only when it has one. */
  private nextBackslash = -1;

  constructor(source: Source, readFodder: FodderReader | null) {
    this.source = source;
    this.text = source.text;
    this.bytes = narrow(source.text);
    this.readFodder = readFodder;
    this.end = contentStart(source.text);
  }

  /** Moves to the next token, and returns the fodder of the one that it leaves. */
  advance(): Fodder {
    const bytes = this.bytes;
    const previousEnd = this.end;
    let at = previousEnd;
    let character = bytes[at];
    let begins: number = BEGINS[character];
    while (begins === Begins.Space || begins === Begins.Comment || character === Character.Slash) {
      if (begins === Begins.Space) {
        do at++;
        while (bytes[at] === Character.Space);
      } else {
        const end = this.skipComment(at);
        if (end === at) break;
        at = end;
      }
      character = bytes[at];
      begins = BEGINS[character];
    }

    const left = this.fodder;
    if (this.readFodder !== null) this.fodder = this.readFodder(this.text, previousEnd, at);
    this.previousEnd = previousEnd;
    this.start = at;
    if (begins === Begins.Letter) {
      let end = at + 1;
      while (BEGINS[bytes[end]] >= Begins.Digit) end++;
      const number = wordNumber(bytes, at, end);
      this.token = number > 0 && number <= KEYWORD_COUNT ? Token.Assert + number - 1 : Token.Identifier;
      this.content = number > 0 ? words[number] : this.text.slice(at, end);
      this.end = end;
    } else if (begins > Begins.Nothing && begins < Begins.Space) {
      this.token = begins;
      this.end = at + 1;
    } else if (character === Character.Colon && bytes[at + 1] === Character.Space) {
      this.token = Token.Colon;
      this.content = ':';
      this.end = at + 1;
    } else this.scanOther(at, begins);
    return left;
  }

  /** Kept apart so that `advance`, once V8 has optimised it, meets nothing new. */
  private scanOther(at: number, begins: number): void {
    if (begins === Begins.Quote) this.scanString(at);
    else if (begins === Begins.Symbol) this.scanSymbols(at);
    else if (begins === Begins.Digit) this.scanNumber(at);
    else if (begins === Begins.Verbatim) this.scanVerbatimString(at);
    else if (at === this.text.length) {
      this.token = Token.End;
      this.end = at;
    } else {
      const codePoint = this.text.codePointAt(at) as number;
      throw this.errorAt(
        at,
        `Could not lex the character ${describeCharacter(codePoint)}${explainCharacter(codePoint)}`,
      );
    }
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
    const second = this.bytes[at] === Character.Slash ? this.bytes[at + 1] : Character.Slash;
    if (second === Character.Slash) {
      const end = text.indexOf('\n', at);
      return end < 0 ? text.length : end;
    }
    if (second !== Character.Star) return at;
    const end = text.indexOf('*/', at + 2);
    if (end < 0) throw this.errorAt(at, 'Multi-line comment has no terminating */');
    return end + 2;
  }

  private scanSymbols(start: number): void {
    const { text, bytes } = this;
    const first = bytes[start];
    if (first === Character.Bar && text.startsWith('|||', start)) {
      this.scanTextBlock(start);
      return;
    }
    let end = start + 1;
    for (; BEGINS[bytes[end]] === Begins.Symbol && bytes[end] !== Character.Slash; end++) {
      if (bytes[end] === Character.Bar && bytes[end + 1] === Character.Bar) break;
    }
    // A run that ends in a prefix symbol gives up all but its first character. So go-jsonnet refuses `a==-1`.
    if (end > start + 1 && bytes[end - 1] !== Character.Colon && '+-~!$'.includes(text[end - 1])) end = start + 1;

    this.end = end;
    this.content = text.slice(start, end);
    if (end > start + 1) this.token = Token.Operator;
    else if (first === Character.Colon) this.token = Token.Colon;
    else if (first === Character.Equals) this.token = Token.Equals;
    else this.token = first === Character.Dollar ? Token.Dollar : Token.Operator;
  }

  private scanString(start: number): void {
    const { text, bytes } = this;
    const isDouble = bytes[start] === Character.DoubleQuote;
    if (this.nextBackslash <= start) {
      const found = text.indexOf('\\', start);
      this.nextBackslash = found < 0 ? text.length : found;
    }
    let end = start;
    let backslashes: number;
    do {
      end = text.indexOf(isDouble ? '"' : "'", end + 1);
      if (end < 0) throw this.errorAt(start, 'Unterminated String');
      for (backslashes = 0; bytes[end - 1 - backslashes] === Character.Backslash; ) backslashes++;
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
    const { text, bytes } = this;
    const dropsLastNewline = bytes[start + 3] === Character.Minus;
    let at = start + (dropsLastNewline ? 4 : 3);
    while (isBlank(bytes[at]) || bytes[at] === Character.Return) at++;
    if (bytes[at++] !== Character.Newline) throw this.errorAt(start, 'Text block requires new line after |||.');

    let content = text.slice(at, this.skipEmptyLines(at));
    at += content.length;
    const indent = text.slice(at, this.skipBlanks(at));
    if (indent === '') throw this.errorAt(start, "Text block's first line must start with whitespace");
    do {
      let end = text.indexOf('\n', at);
      if (end < 0) throw this.errorAt(start, 'Unexpected EOF');
      end = this.skipEmptyLines(end);
      content += text.slice(at + indent.length, end);
      at = end;
    } while (text.startsWith(indent, at));

    at = this.skipBlanks(at);
    if (!text.startsWith('|||', at)) throw this.errorAt(start, 'Text block not terminated with |||');
    this.foundString(dropsLastNewline ? content.slice(0, -1) : content, 'block', at + 3);
  }

  private skipEmptyLines(start: number): number {
    const bytes = this.bytes;
    for (let at = start; ; at++) {
      if (bytes[at] === Character.Return && bytes[at + 1] === Character.Newline) at++;
      else if (bytes[at] !== Character.Newline) return at;
    }
  }

  private skipBlanks(start: number): number {
    let at = start;
    while (isBlank(this.bytes[at])) at++;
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
    const { text, bytes } = this;
    let at = start + 1;
    if (bytes[start] !== Character.Zero) at = this.skipDigits(start, '');
    else if (bytes[at] === Character.Underscore) {
      throw this.errorAt(at, "Couldn't lex number, _ not allowed after leading 0");
    }
    if (bytes[at] === Character.Dot) at = this.skipDigits(at + 1, 'decimal point');
    if (bytes[at] === Character.LowerE || bytes[at] === Character.UpperE) {
      const sign = bytes[at + 1];
      const isSigned = sign === Character.Plus || sign === Character.Minus;
      at = isSigned ? this.skipDigits(at + 2, 'exponent sign') : this.skipDigits(at + 1, "'E'");
    }
    this.token = Token.Number;
    this.content = text.slice(start, at);
    this.end = at;
  }

  /** Skips one or more digits, with single underscores between them. */
  private skipDigits(start: number, precededBy: string): number {
    const { text, bytes } = this;
    for (let at = start; ; at++) {
      if (!isDigit(bytes[at])) {
        const junk = describeCharacter(text.codePointAt(at));
        throw this.errorAt(at, `Couldn't lex number, junk after ${at === start ? precededBy : "'_'"}: ${junk}`);
      }
      while (isDigit(bytes[at])) at++;
      if (bytes[at] !== Character.Underscore) return at;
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
