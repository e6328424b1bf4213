// A rough reading of text that the lexer would refuse: enough to tell code from strings and comments.

import type { Span } from '../../compiler/source.ts';

export interface Lexeme extends Span {
  /** An `open string` lacks its closing quote, and is taken to end with its line. */
  readonly kind: 'comment' | 'string' | 'open string' | 'other';
  readonly text: string;
}

const COMMENT = String.raw`(?:\/\/|#).*|\/\*[^]*?(?:\*\/|$(?![^]))`;
const STRING = String.raw`\|\|\|[^]*?\n[ \t]*\|\|\||@'[^']*'|@"[^"]*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|"[^"\\\n]*(?:\\.[^"\\\n]*)*"`;
const LEXEME = new RegExp(String.raw`(${COMMENT})|(${STRING})|(['"].*)|\w+|\S`, 'g');
const GAP = new RegExp(String.raw`(?:\s+|${COMMENT})*`, 'y');

export function* lexemesOf(text: string): Generator<Lexeme> {
  for (const match of text.matchAll(LEXEME)) {
    const kind = match[1] ? 'comment' : match[2] ? 'string' : match[3] ? 'open string' : 'other';
    yield { kind, text: match[0], start: match.index, end: match.index + match[0].length };
  }
}

/** Where the next token begins. */
export function skipGap(text: string, offset: number): number {
  GAP.lastIndex = offset;
  return GAP.test(text) ? GAP.lastIndex : offset;
}

/** The comment or string that a cursor is inside. */
export function proseAt(text: string, offset: number): Lexeme | null {
  for (const lexeme of lexemesOf(text)) {
    if (lexeme.start >= offset) break;
    if (lexeme.kind === 'other' || lexeme.end < offset) continue;
    const isClosed = lexeme.kind === 'string' || /^\/\*[\s\S]*\*\/$/.test(lexeme.text);
    if (offset < lexeme.end || !isClosed) return lexeme;
  }
  return null;
}
