// Anchors, aliases and tags.

import { type Cursor, isWhitespace } from './cursor.ts';
import { STANDARD_TAG_PREFIX, type YamlNode } from './nodes.ts';

const NAME = /[\w-]*/y;
const TAG_CHARACTERS = /[\w;/?:@&=+$,.!~*'()[\]%-]*/y;

/** Reads `&name` or `*name`, and returns the name. */
export function readName(cursor: Cursor): string {
  cursor.position++;
  cursor.atBlockStart = false;
  const name = cursor.take(NAME);
  if (name === '' || !(isWhitespace(cursor.peek()) || '?:,]}%@`'.includes(cursor.peek()))) {
    throw cursor.expected('a letter, a digit, "-" or "_" in the name of an anchor');
  }
  return name;
}

/** Reads a tag as it is written. */
export function readTagSource(cursor: Cursor): string {
  cursor.atBlockStart = false;
  let source = cursor.take(TAG_CHARACTERS);
  if (source === '!' && cursor.peek() === '<') {
    cursor.position++;
    source = `!<${cursor.take(TAG_CHARACTERS)}>`;
    if (cursor.peek() !== '>') throw cursor.expected('">" at the end of the tag');
    cursor.position++;
  }
  if (!isWhitespace(cursor.peek())) throw cursor.expected('whitespace after the tag');
  if (/^![\w-]*!$|^!<>$|%(?![\da-f]{2})/i.test(source)) throw cursor.error(`the tag ${source} is incomplete`);
  return source;
}

function readTag(cursor: Cursor): string {
  const source = readTagSource(cursor);
  if (/^![\w-]+!/.test(source)) throw cursor.error(`the handle of the tag ${source} is not defined`);
  const tag = source.startsWith('!<') ? source.slice(2, -1) : source.replace(/^!!/, STANDARD_TAG_PREFIX);
  try {
    return decodeURIComponent(tag);
  } catch {
    throw cursor.error(`the escapes in the tag ${source} are not UTF-8`);
  }
}

/** Reads an anchor or a tag into `node`, if one is here and `node` has none of that sort yet. */
export function readProperty(cursor: Cursor, node: YamlNode): boolean {
  if (cursor.peek() === '&' && node.anchor === '') node.anchor = readName(cursor);
  else if (cursor.peek() === '!' && node.tag === '') node.tag = readTag(cursor);
  else return false;
  return true;
}

export function hasProperties(node: YamlNode): boolean {
  return node.anchor !== '' || node.tag !== '';
}
