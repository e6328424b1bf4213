// Literal (`|`) and folded (`>`) scalars.

import { type Cursor, isBreak } from './cursor.ts';

const INDICATORS = /(?:[+-][1-9]?|[1-9][+-]?)?/y;
const BLANKS_AND_COMMENT = /[ \t]*(?:#.*)?/y;

export function atBlockScalar(cursor: Cursor): boolean {
  return cursor.peek() === '|' || cursor.peek() === '>';
}

/** Reads a block scalar inside a block collection at column `parentIndent`, which is -1 at the top. */
export function readBlockScalar(cursor: Cursor, parentIndent: number): string {
  const isFolded = cursor.peek() === '>';
  cursor.position++;
  const indicators = cursor.take(INDICATORS);
  cursor.pass(BLANKS_AND_COMMENT);
  if (!isBreak(cursor.peek())) throw cursor.expected('the end of the line after the header of a block scalar');
  cursor.passBreak();
  cursor.atBlockStart = true;

  const statedIndent = Number(indicators.replace(/[+-]/, ''));
  const indent =
    statedIndent > 0 ? Math.max(parentIndent, 0) + statedIndent : Math.max(detectIndent(cursor), parentIndent + 1, 1);

  let value = '';
  let lineBreak = '';
  let mayFold = false;
  let blankLines = takeBlankLines(cursor, indent);
  while (cursor.column() === indent) {
    const line = cursor.takeRestOfLine();
    const isProse = isFolded && line[0] !== ' ' && line[0] !== '\t';
    value += (mayFold && isProse ? blankLines || ' ' : lineBreak + blankLines) + line;
    lineBreak = cursor.peek();
    mayFold = isProse && lineBreak === '\n';
    cursor.passBreak();
    blankLines = takeBlankLines(cursor, indent);
  }
  if (indicators.includes('-')) return value;
  return value + lineBreak + (indicators.includes('+') ? blankLines : '');
}

/** The widest indentation up to and including the first line with text. Leaves the cursor where it is. */
function detectIndent(cursor: Cursor): number {
  const { position, line } = cursor;
  let widest = 0;
  for (; ; cursor.passBreak()) {
    cursor.passSpaces();
    widest = Math.max(widest, cursor.column());
    if (!isBreak(cursor.peek())) break;
  }
  if (cursor.peek() === '\t') throw cursor.error('a tab cannot be used as indentation');
  cursor.position = cursor.lineStart = position;
  cursor.line = line;
  return widest;
}

/** Passes blank lines and then at most `indent` spaces, and returns the line breaks. */
function takeBlankLines(cursor: Cursor, indent: number): string {
  for (let breaks = ''; ; cursor.passBreak()) {
    cursor.passSpaces();
    cursor.position = Math.min(cursor.position, cursor.lineStart + indent);
    if (!isBreak(cursor.peek())) return breaks;
    breaks += cursor.peek();
  }
}
