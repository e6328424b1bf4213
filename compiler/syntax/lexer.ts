// The lexer holds one token at a time, so a token costs no allocation. It looks at a copy of the text with a byte for
// each character, which is quicker to index than a string. Comments, strings and text blocks, which are most of a
// library, are crossed with `indexOf`: native code is fast before V8 has warmed up.
//
// Its state is in variables of this module, not in an object. Until V8 has optimised a function, which for most is too
// late, each read of a property is a call, and a read of a variable is not. One text is read at a time.

import { contentStart, Source } from '../source.ts';
import { type StaticError, staticError } from '../static-error.ts';
import { describeCharacter, describeToken, explainCharacter, Token } from './tokens.ts';
import { Flag, STRING_STYLES, Style } from './tree.ts';
import { Word, type Words } from './words.ts';

const enum Character {
  Tab = 9,
  Newline = 10,
  Return = 13,
  Space = 32,
  Bang = 33,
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
  UpperE = 69,
  Backslash = 92,
  Underscore = 95,
  LowerE = 101,
  Bar = 124,
  Tilde = 126,
  Delete = 127,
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

/** The letters whose escapes cannot be wrong. */
const IS_SIMPLE_ESCAPE = new Uint8Array(128);
for (const letter of '"\'\\/bfnrt') IS_SIMPLE_ESCAPE[letter.charCodeAt(0)] = 1;

const NO_SOURCE = new Source('', '', '');
const encoder = new TextEncoder();

/** Is told of what stands before each token, and before the end of the text: space and whole comments. */
export type GapListener = (start: number, end: number) => void;

export let token: Token = Token.End;
export let tokenStart = 0;
export let tokenEnd = 0;
/** Where the token before this one ended. */
export let previousEnd = 0;
/** Of an identifier, a keyword or a run of symbols. */
export let tokenWord: Word = Word.None;
/** Of a string: its style, and whether it has escapes. */
export let stringFlags = 0;
/** Of a string: one of its escapes may be wrong. */
export let hasDoubtfulEscape = false;
/** Of a verbatim string or a text block. */
let stringValue = '';

let source = NO_SOURCE;
let text = '';
let words: Words;
/** The text with a byte for each UTF-16 unit, DEL standing for all that is not ASCII, and then NUL. */
let bytes = new Uint8Array(0);
let isAscii = true;
let gapListener: GapListener | null = null;
/** The next backslash, so that a string is searched for one only when it has one. */
let nextBackslash = 0;

/** Moves to the first token. */
export function beginText(newSource: Source, newWords: Words, onGap: GapListener | null = null): void {
  gapListener = onGap;
  source = newSource;
  text = source.text;
  words = newWords;
  if (bytes.length < text.length + 4) bytes = new Uint8Array(text.length * 2 + 65536);
  const { read, written } = encoder.encodeInto(text, bytes);
  isAscii = read === text.length && written === read;
  if (!isAscii) encoder.encodeInto(text.replace(/[^\0-\x7f]/g, '\x7f'), bytes);
  bytes[text.length] = 0;
  nextBackslash = -1;
  tokenEnd = contentStart(text);
  advance();
}

/** Lets go of the text. */
export function endText(): void {
  gapListener = null;
  source = NO_SOURCE;
  text = '';
  stringValue = '';
}

export function advance(): void {
  let at = tokenEnd;
  previousEnd = at;
  let character = bytes[at];
  let begins: number = BEGINS[character];
  while (begins === Begins.Space || begins === Begins.Comment || character === Character.Slash) {
    if (begins === Begins.Space) {
      do at++;
      while (bytes[at] === Character.Space);
    } else {
      const end = skipComment(at);
      if (end === at) break;
      at = end;
    }
    character = bytes[at];
    begins = BEGINS[character];
  }

  if (gapListener !== null) gapListener(previousEnd, at);
  tokenStart = at;
  let end = at + 1;
  tokenEnd = end;
  if (begins === Begins.Letter) {
    while (BEGINS[bytes[end]] >= Begins.Digit) end++;
    tokenEnd = end;
    tokenWord = words.ofBytes(bytes, at, end);
    token = tokenWord > Word.LastKeyword ? Token.Identifier : Token.Assert - 1 + tokenWord;
  } else if (begins > Begins.Nothing && begins < Begins.Space) token = begins;
  else if (character === Character.Colon && bytes[end] === Character.Space) {
    token = Token.Colon;
    tokenWord = Word.Colon;
  } else if (begins === Begins.Quote) scanString(at);
  else if (begins === Begins.Symbol) scanSymbols(at);
  else scanRare(at, begins);
}

/** Kept apart so that `advance`, once V8 has optimised it, meets nothing new. */
function scanRare(at: number, begins: number): void {
  if (begins === Begins.Digit) scanNumber(at);
  else if (begins === Begins.Verbatim) scanVerbatimString(at);
  else if (at === text.length) {
    token = Token.End;
    tokenEnd = at;
  } else {
    const codePoint = text.codePointAt(at) as number;
    throw errorAt(at, `Could not lex the character ${describeCharacter(codePoint)}${explainCharacter(codePoint)}`);
  }
}

/** The token's text, or the inside of a string. Between ordinary quotes, escapes are still as written. */
export function tokenContent(): string {
  if (token !== Token.String) return text.slice(tokenStart, tokenEnd);
  return (stringFlags & Flag.Style) <= Style.Double ? text.slice(tokenStart + 1, tokenEnd - 1) : stringValue;
}

/** The word for a string's content. */
export function wordOfString(): Word {
  const isQuoted = (stringFlags & Flag.Style) <= Style.Double;
  if (isQuoted && (isAscii || !bytes.subarray(tokenStart, tokenEnd).includes(Character.Delete))) {
    return words.ofBytes(bytes, tokenStart + 1, tokenEnd - 1);
  }
  return words.ofText(tokenContent());
}

/** The current token, as messages name it. */
export function describeCurrent(): string {
  const content = token === Token.Number ? tokenContent().replaceAll('_', '') : tokenContent();
  return describeToken(token, content, STRING_STYLES[stringFlags & Flag.Style]);
}

/** Returns the end of the comment at `at`, or `at` itself for a slash that begins none. */
function skipComment(at: number): number {
  const second = bytes[at] === Character.Slash ? bytes[at + 1] : Character.Slash;
  if (second === Character.Slash) {
    const end = text.indexOf('\n', at);
    return end < 0 ? text.length : end;
  }
  if (second !== Character.Star) return at;
  const end = text.indexOf('*/', at + 2);
  if (end < 0) throw errorAt(at, 'Multi-line comment has no terminating */');
  return end + 2;
}

function scanSymbols(start: number): void {
  let end = start + 1;
  if (BEGINS[bytes[end]] === Begins.Symbol) {
    if (bytes[start] === Character.Bar && text.startsWith('|||', start)) {
      scanTextBlock(start);
      return;
    }
    for (; BEGINS[bytes[end]] === Begins.Symbol && bytes[end] !== Character.Slash; end++) {
      if (bytes[end] === Character.Bar && bytes[end + 1] === Character.Bar) break;
    }
    // A run that ends in a prefix symbol gives up all but its first character. So go-jsonnet refuses `a==-1`.
    if (bytes[end - 1] !== Character.Colon && isPrefix(bytes[end - 1])) end = start + 1;
  }

  tokenEnd = end;
  tokenWord = words.ofBytes(bytes, start, end);
  if (tokenWord === Word.Equals) token = Token.Equals;
  else if (tokenWord === Word.Dollar) token = Token.Dollar;
  else token = tokenWord === Word.Colon ? Token.Colon : Token.Operator;
}

function scanString(start: number): void {
  const isDouble = bytes[start] === Character.DoubleQuote;
  const end = text.indexOf(isDouble ? '"' : "'", start + 1);
  token = Token.String;
  tokenEnd = end + 1;
  stringFlags = isDouble ? Style.Double : Style.Single;
  hasDoubtfulEscape = false;
  if (nextBackslash < end || end < 0) scanEscapes(start, end);
}

/** `firstEnd` is the first quote that could close the string. */
function scanEscapes(start: number, firstEnd: number): void {
  let end = firstEnd;
  if (nextBackslash < start) findBackslash(start);
  for (; nextBackslash < end; findBackslash(nextBackslash + 2)) {
    stringFlags |= Flag.HasEscapes;
    if (IS_SIMPLE_ESCAPE[bytes[nextBackslash + 1]] === 0) hasDoubtfulEscape = true;
    if (nextBackslash + 1 === end) end = text.indexOf(text[start], end + 1);
  }
  if (end < 0) throw errorAt(start, 'Unterminated String');
  tokenEnd = end + 1;
}

function findBackslash(from: number): void {
  const found = text.indexOf('\\', from);
  nextBackslash = found < 0 ? text.length : found;
}

function scanVerbatimString(start: number): void {
  const quote = text[start + 1];
  if (quote !== '"' && quote !== "'") {
    throw errorAt(start, `Couldn't lex verbatim string, junk after '@': ${text.codePointAt(start + 1) ?? -1}`);
  }
  let end = text.indexOf(quote, start + 2);
  while (end >= 0 && text[end + 1] === quote) end = text.indexOf(quote, end + 2);
  if (end < 0) throw errorAt(start, 'Unterminated String');
  const value = text.slice(start + 2, end).replaceAll(quote + quote, quote);
  foundString(value, quote === '"' ? Style.VerbatimDouble : Style.VerbatimSingle, end + 1);
}

const BLOCK_OPENING = /-?[ \t\r]*\n/y;
/** Empty lines, and then the blanks that the next line begins with. */
const LINE_START = /(?:\r?\n)*([ \t]*)/y;

function scanTextBlock(start: number): void {
  BLOCK_OPENING.lastIndex = start + 3;
  if (!BLOCK_OPENING.test(text)) throw errorAt(start, 'Text block requires new line after |||.');
  const firstBreak = BLOCK_OPENING.lastIndex - 1;
  LINE_START.lastIndex = firstBreak;
  const indent = (LINE_START.exec(text) as RegExpExecArray)[1];
  if (indent === '') throw errorAt(start, "Text block's first line must start with whitespace");

  let at = skipEmptyLines(firstBreak);
  do {
    const end = text.indexOf('\n', at);
    if (end < 0) throw errorAt(start, 'Unexpected EOF');
    at = skipEmptyLines(end);
  } while (text.startsWith(indent, at));

  LINE_START.lastIndex = at;
  LINE_START.test(text);
  if (!text.startsWith('|||', LINE_START.lastIndex)) throw errorAt(start, 'Text block not terminated with |||');
  const lines = text.slice(firstBreak, bytes[start + 3] === Character.Minus ? at - 1 : at);
  foundString(lines.replaceAll(`\n${indent}`, '\n').slice(1), Style.Block, LINE_START.lastIndex + 3);
}

function skipEmptyLines(start: number): number {
  for (let at = start; ; at++) {
    if (bytes[at] === Character.Return && bytes[at + 1] === Character.Newline) at++;
    else if (bytes[at] !== Character.Newline) return at;
  }
}

function foundString(value: string, style: Style, end: number): void {
  token = Token.String;
  tokenEnd = end;
  stringValue = value;
  stringFlags = style;
  hasDoubtfulEscape = false;
}

function scanNumber(start: number): void {
  let at = start + 1;
  if (bytes[start] !== Character.Zero) at = skipDigits(start, '');
  else if (bytes[at] === Character.Underscore) throw errorAt(at, "Couldn't lex number, _ not allowed after leading 0");
  if (bytes[at] === Character.Dot) at = skipDigits(at + 1, 'decimal point');
  if (bytes[at] === Character.LowerE || bytes[at] === Character.UpperE) {
    const sign = bytes[at + 1];
    const isSigned = sign === Character.Plus || sign === Character.Minus;
    at = isSigned ? skipDigits(at + 2, 'exponent sign') : skipDigits(at + 1, "'E'");
  }
  token = Token.Number;
  tokenEnd = at;
}

/** Skips one or more digits, with single underscores between them. */
function skipDigits(start: number, precededBy: string): number {
  for (let at = start; ; at++) {
    if (BEGINS[bytes[at]] !== Begins.Digit) {
      const junk = describeCharacter(text.codePointAt(at));
      throw errorAt(at, `Couldn't lex number, junk after ${at === start ? precededBy : "'_'"}: ${junk}`);
    }
    while (BEGINS[bytes[at]] === Begins.Digit) at++;
    if (bytes[at] !== Character.Underscore) return at;
  }
}

function isPrefix(character: Character): boolean {
  return (
    character === Character.Plus ||
    character === Character.Minus ||
    character === Character.Bang ||
    character === Character.Tilde ||
    character === Character.Dollar
  );
}

function errorAt(at: number, reason: string): StaticError {
  return staticError(source, at, at, reason);
}
