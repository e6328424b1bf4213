// Text after the top node, as in `{a: 1} rest` or below an indented mapping. Go never parses it, and so ignores it,
// but it does fail on a malformed token as far as it looks ahead: one token, or as far as a key could reach.

import { atBlockScalar, readBlockScalar } from './block-scalars.ts';
import type { Cursor } from './cursor.ts';
import { atPlainScalar, readPlainScalar, readQuotedScalar } from './flow-scalars.ts';
import { readName, readTagSource } from './properties.ts';

const DIRECTIVE = /^%(?:YAML[ \t]+\d\d?\.\d\d?|TAG[ \t]+!(?:[\w-]*!)?[ \t]+\S+)[ \t]*(?:#|$)/;

export function checkLeftovers(cursor: Cursor, afterEmptyCollection: boolean): void {
  cursor.skipToToken(false);
  const followsOnSameLine = cursor.fitsImplicitKey(cursor.possibleKeyStart);
  if (followsOnSameLine && afterEmptyCollection && cursor.atIndicator(':')) return;
  let keyStart = cursor.atBlockStart ? cursor.position : -1;
  if (followsOnSameLine && !afterEmptyCollection) keyStart = cursor.possibleKeyStart;
  let brackets = 0;
  do {
    const inFlow = brackets > 0;
    cursor.skipToToken(inFlow);
    const character = cursor.peek();
    if (cursor.atDocumentEnd()) {
      if (character === '%' && !DIRECTIVE.test(cursor.takeRestOfLine())) throw cursor.error('unknown directive');
      return;
    }
    if (passNodeToken(cursor, inFlow)) continue;
    if (!'[]{},-?:'.includes(character)) throw cursor.expected('the end of the document');
    if (character === '[' || character === '{') brackets++;
    else if (!inFlow) {
      const endsKey = character === ':' && !followsOnSameLine && cursor.fitsImplicitKey(keyStart);
      if (',]}'.includes(character) || cursor.atBlockStart || endsKey) return;
      throw cursor.expected('the end of the document');
    } else if (character === ']' || character === '}') brackets--;
    cursor.position++;
    cursor.atBlockStart = false;
  } while (cursor.fitsImplicitKey(keyStart));
}

/** Passes a scalar, an anchor, an alias or a tag, if one is here. */
function passNodeToken(cursor: Cursor, inFlow: boolean): boolean {
  const character = cursor.peek();
  if (character === '"' || character === "'") readQuotedScalar(cursor);
  else if (character === '&' || character === '*') readName(cursor);
  else if (character === '!') readTagSource(cursor);
  else if (!inFlow && atBlockScalar(cursor)) readBlockScalar(cursor, -1);
  else if (atPlainScalar(cursor, inFlow)) readPlainScalar(cursor, -1, inFlow);
  else return false;
  return true;
}
