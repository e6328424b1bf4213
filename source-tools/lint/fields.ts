// The fields of an expression that cannot be evaluated: those of every literal that its value may come from.

import type * as ast from '../../compiler/ast/nodes.ts';
import type { Source, Span } from '../../compiler/source.ts';
import { type CoreTree, partsOf, topDown } from '../core-tree.ts';
import { Expressions, literalName, type Program } from './expressions.ts';
import { Graph } from './graph.ts';
import { resolveSelections } from './selections.ts';
import { addStandardLibrary, type FindSignature } from './standard-library.ts';

export interface InferredField {
  readonly name: string;
  readonly source: Source;
  /** Of its name. */
  readonly span: Span;
}

/** `span` is in the first tree. Of the fields of one name, the last in the text comes first. */
export function inferFields(
  trees: readonly CoreTree[],
  targets: Program['targets'],
  span: Span,
  findSignature: FindSignature,
): InferredField[] {
  const nodes = trees.map(({ root }) => topDown(root, partsOf));
  const subject = nodes[0].find(({ start, end }) => start === span.start && end === span.end);
  if (subject === undefined) return [];
  const graph = new Graph(new Set());
  const program = { roots: trees.map(({ root }) => root), targets };
  const { termOf } = new Expressions(graph, addStandardLibrary(graph, findSignature), program);
  resolveSelections(graph);
  const sources = new Set([termOf(subject)]);
  for (const term of sources) for (const input of term.inputs) sources.add(input);
  return trees.flatMap(({ source }, index) =>
    nodes[index]
      .flatMap((node) => (node.kind === 'DesugaredObject' && sources.has(termOf(node)) ? node.fields : []))
      .flatMap((field) => describe(field, source))
      .sort((one, other) => other.span.start - one.span.start),
  );
}

function describe({ key, start }: ast.ObjectField, source: Source): InferredField[] {
  const name = literalName(key);
  if (name === null) return [];
  const span = typeof key === 'string' ? { start, end: start + name.length } : { start: key.start, end: key.end };
  return [{ name, source, span }];
}
