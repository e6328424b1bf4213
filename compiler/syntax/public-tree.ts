import type { Source } from '../source.ts';
import type { Node } from './ast.ts';
import { parse } from './parser.ts';

export function parseTree(source: Source): Node {
  return parse(source).root;
}

export function adoptTree(_node: Node): { source: Source; root: Node } {
  throw new TypeError('This is not a tree from bytesonnet/syntax.');
}
