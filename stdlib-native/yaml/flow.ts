// Nodes that need no indentation: aliases, plain and quoted scalars, `[...]` and `{...}`.
// Throughout, `indent` is the column of the nearest block collection around them.

import type { Cursor } from './cursor.ts';
import { atPlainScalar, readPlainScalar, readQuotedScalar } from './flow-scalars.ts';
import { createNode, type YamlNode } from './nodes.ts';
import { hasProperties, readName, readProperty } from './properties.ts';

/** Fills `node`, an empty scalar so far, with what is here. Only a node with an anchor or a tag may stay empty. */
export function parseFlowContent(cursor: Cursor, node: YamlNode, indent: number, inFlow: boolean): void {
  const character = cursor.peek();
  if (atPlainScalar(cursor, inFlow) && !cursor.atMarker()) {
    node.text = readPlainScalar(cursor, indent, inFlow);
  } else if (character === '"' || character === "'") {
    node.kind = 'text';
    node.text = readQuotedScalar(cursor);
  } else if (character === '[' || character === '{') {
    node.kind = character === '[' ? 'sequence' : 'mapping';
    node.children = parseEntries(cursor, indent, character === '[' ? ']' : '}');
  } else if (!hasProperties(node)) {
    if (character !== '*') throw cursor.expected('a value');
    node.kind = 'alias';
    node.text = readName(cursor);
  }
}

/** Parses a node inside brackets, which is empty if one of `stops` is here, and moves to the token after it. */
function parseInnerNode(cursor: Cursor, indent: number, stops: string): YamlNode {
  cursor.skipToToken(true);
  const node = createNode('plain', cursor.line);
  if (stops.includes(cursor.peek())) return node;
  while (readProperty(cursor, node)) cursor.skipToToken(true);
  parseFlowContent(cursor, node, indent, true);
  cursor.skipToToken(true);
  return node;
}

function parseEntries(cursor: Cursor, indent: number, closer: ']' | '}'): YamlNode[] {
  const children: YamlNode[] = [];
  const { line } = cursor;
  const entryEnds = ',' + closer;
  cursor.enterCollection();
  do {
    cursor.position++;
    cursor.skipToToken(true);
    if (cursor.peek() === closer) break;

    const start = cursor.position;
    const isExplicit = cursor.peek() === '?';
    if (isExplicit) cursor.position++;
    const first = parseInnerNode(cursor, indent, isExplicit ? ':' + entryEnds : '');
    const hasValue = cursor.peek() === ':' && (isExplicit || cursor.fitsImplicitKey(start));
    if (closer === ']' && !hasValue && !isExplicit) {
      children.push(first);
      continue;
    }
    if (hasValue) cursor.position++;
    const value = hasValue ? parseInnerNode(cursor, indent, entryEnds) : createNode('plain', first.line);
    if (closer === '}') children.push(first, value);
    else children.push(createNode('mapping', first.line, '', [first, value]));
  } while (cursor.peek() === ',');
  if (cursor.peek() !== closer) throw cursor.expected(`"," or "${closer}" in the collection from line ${line}`);
  cursor.position++;
  cursor.atBlockStart = false;
  cursor.leaveCollection();
  return children;
}
