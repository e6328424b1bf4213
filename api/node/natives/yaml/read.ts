// YAML as Tanka and kubecfg read it. Both share their syntax with `std.parseYaml`, and differ in where documents
// begin. Tanka's yaml.v3 also has other rules for booleans, times, keys and merges.

import { parseDocument } from '../../../../stdlib-native/yaml/block.ts';
import { buildValue } from '../../../../stdlib-native/yaml/build.ts';
import { Cursor } from '../../../../stdlib-native/yaml/cursor.ts';
import { YamlError } from '../../../../stdlib-native/yaml/error.ts';
import { createNode, type YamlNode } from '../../../../stdlib-native/yaml/nodes.ts';
import { resolveScalar } from '../../../../stdlib-native/yaml/resolve.ts';
import { type Piece, splitStream } from '../../../../stdlib-native/yaml/stream.ts';
import { normalTimestamp, TIMESTAMP_TAG } from '../../../go-yaml/timestamps.ts';
import type { Data } from '../data.ts';

const OLD_BOOLEAN = /^(?:y|n|yes|no|on|off)$/i;
/** A line that may stand between documents. */
const FILLER = /^(?:[ \t]*(?:#.*)?|%.*|\.\.\.(?:[ \t]+(?:#.*)?)?)$/;

function piecesOf(text: string): Piece[] {
  return splitStream(text === '' || text.endsWith('\n') ? text : `${text}\n`).pieces;
}

const isFiller = (text: string): boolean => text.split('\n').every((line) => FILLER.test(line));

/** A `---` line ends the document before it. Where there is none, it begins one. */
export function readAsKubecfg(text: string): Data[] {
  const documents: Data[] = [];
  let isOpen = false;
  for (const { text: piece, firstLine } of piecesOf(text)) {
    const marker = /^---.*\n/.exec(piece)?.[0];
    if (marker !== undefined && !/^---\s*(?:#|$)/.test(marker)) {
      throw new YamlError(firstLine, 'only a comment may follow "---"');
    }
    isOpen = !(isOpen && piece === marker);
    if (isOpen) documents.push(buildValue(parseDocument(new Cursor(piece, firstLine))) as Data);
  }
  return documents;
}

export function readAsTanka(text: string): Data[] {
  const pieces = piecesOf(text).filter((piece) => !isFiller(piece.text));
  const roots = pieces.map((piece, index) => {
    const cursor = new Cursor(piece.text, piece.firstLine);
    const root = parseDocument(cursor);
    if (!isFiller(piece.text.slice(cursor.position))) throw new YamlError(cursor.line, 'expected "---" before this');
    if (index === pieces.length - 1) dropAddedNewline(root, text);
    adapt(root);
    return root;
  });
  // As one tree, since an anchor holds for later documents too.
  return buildValue(createNode('sequence', 1, '', roots)) as Data[];
}

/** The parser wants a newline at the end of the text, which a block scalar there must not gain. */
function dropAddedNewline(root: YamlNode, text: string): void {
  const lastLine = text.slice(text.lastIndexOf('\n') + 1).trimStart();
  let last = root;
  while (last.children.length > 0) last = last.children[last.children.length - 1];
  if (lastLine !== '' && last.text.endsWith(`${lastLine}\n`)) last.text = last.text.slice(0, -1);
}

/** Rewrites a tree so that the older rules give it the value that yaml.v3 does. */
function adapt(node: YamlNode): void {
  if (node.kind === 'mapping') adaptKeys(node);
  else if (node.kind === 'sequence') node.children.forEach(adapt);
  else if (node.tag === TIMESTAMP_TAG || (node.kind === 'plain' && node.tag === '')) {
    const text = OLD_BOOLEAN.test(node.text) ? node.text : normalTimestamp(node.text);
    if (text !== undefined) Object.assign(node, { kind: 'text', tag: '', text });
  }
}

function adaptKeys(mapping: YamlNode): void {
  const { children } = mapping;
  const lines = new Map<string, number>();
  children.forEach(adapt);
  for (let index = 0; index < children.length; index += 2) {
    const key = children[index];
    if (key.kind !== 'plain' && key.kind !== 'text') continue;
    const name = JSON.stringify(key.text);
    if (lines.has(name)) throw new YamlError(key.line, `the key ${name} is already defined at line ${lines.get(name)}`);
    if (typeof resolveScalar(key) !== 'string') throw new YamlError(key.line, `the key ${name} needs quotes`);
    lines.set(name, key.line);
    // The fields above a merge win too, so they are set again below it.
    if (key.kind === 'plain' && key.text === '<<')
      mapping.children = [...children, ...children.slice(0, index).map(aliasOf)];
  }
}

let anchorCount = 0;

function aliasOf(node: YamlNode): YamlNode {
  if (node.children.length === 0) return node;
  // No document can give an anchor this name.
  node.anchor ||= `#${anchorCount++}`;
  return createNode('alias', node.line, node.anchor);
}
