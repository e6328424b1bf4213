// Where each value stands in a text that `std.parseYaml` or `std.parseJson` has read. JSON is read as YAML.

import { parseDocument } from '../../stdlib-native/yaml/block.ts';
import { Cursor } from '../../stdlib-native/yaml/cursor.ts';
import { YamlError } from '../../stdlib-native/yaml/error.ts';
import type { YamlNode } from '../../stdlib-native/yaml/nodes.ts';
import { splitStream } from '../../stdlib-native/yaml/stream.ts';
import type { Outline } from '../../vm/provenance/parsed.ts';

export function outlineOf(text: string): Outline | null {
  try {
    const { pieces, isStream } = splitStream(text);
    const documents = pieces.map((piece) => parseDocument(new Cursor(piece.text, piece.firstLine)));
    const outlines = documents.map(outliner(text));
    return isStream
      ? { start: 0, end: 0, isExact: false, members: new Map(outlines.entries()) }
      : (outlines[0] ?? null);
  } catch (error) {
    if (error instanceof YamlError) return null;
    throw error;
  }
}

/** A node knows only its line, so each scalar is looked for on that line, after the one before it. */
function outliner(text: string): (node: YamlNode) => Outline {
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  const anchors = new Map<string, Outline>();
  let passed = 0;

  const outline = (node: YamlNode): Outline => {
    const aliased = node.kind === 'alias' ? anchors.get(node.text) : undefined;
    if (aliased !== undefined) return aliased;
    const from = Math.max(passed, lineStarts[node.line - 1] ?? text.length);
    const lineEnd = Math.max(from, (lineStarts[node.line] ?? text.length + 1) - 1);
    const found = node.text === '' ? -1 : text.slice(from, lineEnd).indexOf(node.text);
    const quotes = node.kind === 'text' ? 1 : 0;
    const [start, end] =
      found < 0 ? [from, lineEnd] : [from + found - quotes, from + found + node.text.length + quotes];
    if (found >= 0) passed = end;
    const result = { start, end, isExact: found >= 0, members: membersOf(node, node.children.map(outline)) };
    if (node.anchor !== '') anchors.set(node.anchor, result);
    return result;
  };
  return outline;
}

function membersOf({ kind, children }: YamlNode, parts: readonly Outline[]): Outline['members'] {
  if (kind !== 'mapping') return new Map(parts.entries());
  const members = new Map<string | number, Outline>();
  for (let index = 0; index < parts.length; index += 2) {
    const value = parts[index + 1];
    if (children[index].text !== '<<') members.set(children[index].text, value);
    else {
      const merged = children[index + 1].kind === 'sequence' ? [...value.members.values()].reverse() : [value];
      for (const [name, member] of merged.flatMap((part) => [...part.members])) members.set(name, member);
    }
  }
  return members;
}
