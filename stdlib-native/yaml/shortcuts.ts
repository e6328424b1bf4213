// One pattern each for what most lines of real files hold. A process is usually over before V8 has optimised the
// parser, so the number of calls per line decides its speed. Whatever these decline takes the general path.

import type { Cursor } from './cursor.ts';
import { createNode, type YamlNode } from './nodes.ts';

const WORD_KEY = /\w[\w./-]{0,255}(?=:[ \n])/y;
const LAST_SCALAR_OF_LINE =
  / +(?:([\w/$][^:#\t\n\u2028\u2029]*)(?<! )|"([^"\\\n\u2028\u2029]*)"|'([^'\n\u2028\u2029]*)')\n+( *)(?=\S)/y;

/** Reads a key of one word, up to its colon. */
export function readWordKey(cursor: Cursor): YamlNode | undefined {
  const { text, position } = cursor;
  WORD_KEY.lastIndex = position;
  if (!WORD_KEY.test(text)) return undefined;
  cursor.position = WORD_KEY.lastIndex;
  return createNode('plain', cursor.line, text.slice(position, cursor.position));
}

/** Reads a scalar that fills the rest of the line, if the next line is not indented beyond `indent`. */
export function readLastScalarOfLine(cursor: Cursor, indent: number): YamlNode | undefined {
  LAST_SCALAR_OF_LINE.lastIndex = cursor.position;
  const match = LAST_SCALAR_OF_LINE.exec(cursor.text);
  if (match === null || match[4].length > indent) return undefined;
  const node = createNode(match[1] === undefined ? 'text' : 'plain', cursor.line, match[1] ?? match[2] ?? match[3]);
  cursor.position = LAST_SCALAR_OF_LINE.lastIndex;
  cursor.lineStart = cursor.position - match[4].length;
  for (let at = cursor.lineStart - 1; cursor.text[at] === '\n'; at--) cursor.line++;
  cursor.atBlockStart = true;
  return node;
}
