// `bytesonnet/syntax`: the compiler's own tree.

import { Source } from '../compiler/source.ts';
import type { Node } from '../compiler/syntax/ast.ts';
import { layOut } from '../compiler/syntax/lay-out.ts';
import { withoutLoneSurrogates } from '../compiler/syntax/literals.ts';
import { printFile } from '../compiler/syntax/printer.ts';
import { parseTree } from '../compiler/syntax/public-tree.ts';
import { checkString } from './options.ts';

export { desugar } from '../compiler/analysis/desugar-tree.ts';
export { freeVariables } from '../compiler/analysis/free-variables.ts';
export type { Location, Position } from '../compiler/source.ts';
export type * from '../compiler/syntax/ast.ts';
export { type Visit, type Visitor, walk } from '../compiler/syntax/children.ts';
export type { Fodder, FodderElement } from '../compiler/syntax/fodder.ts';

/** Throws a `StaticError` for bad syntax. `name` goes into locations, and the tree's imports start from there. */
export function parse(text: string, name = '<snippet>'): Node {
  return parseTree(new Source(checkString(name, 'The name'), withoutLoneSurrogates(checkString(text, 'The text')), ''));
}

/** The program, with its comments and line breaks, and with parentheses wherever an edit has made them necessary. */
export function print(node: Node): string {
  return printFile(layOut(node), { padArrays: false, padObjects: true });
}
