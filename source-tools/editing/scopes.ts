// What is in scope at a place, and who uses what.

import { Cell, Kind, type NodeIndex } from '../../compiler/syntax/tree.ts';
import type { Syntax } from './syntax.ts';

export interface Scope {
  /** A `local`, a function, an object or a comprehension. */
  readonly node: NodeIndex;
  /** Its part that holds the place. */
  readonly part: NodeIndex;
  /** Those of its variables that are seen from there. */
  readonly declarations: readonly NodeIndex[];
}

const DECLARING: readonly Kind[] = [Kind.Bind, Kind.ObjectLocal, Kind.Parameter, Kind.For];

export const isDeclaration = (syntax: Syntax, node: NodeIndex): boolean => DECLARING.includes(syntax.kind(node));

/** Innermost first. */
export function scopesAround(syntax: Syntax, place: NodeIndex): Scope[] {
  const scopes: Scope[] = [];
  for (let inner = 0, part = place, node = syntax.parent(part); node !== 0; node = syntax.parent(node)) {
    const kind = syntax.kind(node);
    // A computed key stands outside its object, and a clause sees only the clauses before it.
    const isKey = syntax.kind(part) === Kind.Field && inner !== 0 && inner === syntax.cell(part, Cell.Key);
    const isClause = kind === Kind.Comprehension && part !== syntax.cell(node, Cell.Body);
    if (kind >= Kind.Object && !isKey) {
      const declarations = syntax.list(node).filter((one) => isDeclaration(syntax, one) && !(isClause && one >= part));
      if (!isClause || declarations.length > 0) scopes.push({ node, part, declarations });
    }
    inner = part;
    part = node;
  }
  return scopes;
}

/** By name, innermost first, without those that are shadowed. */
export function variablesAt(syntax: Syntax, place: NodeIndex): Map<string, NodeIndex> {
  const variables = new Map<string, NodeIndex>();
  for (const declaration of scopesAround(syntax, place).flatMap(({ declarations }) => declarations.toReversed())) {
    const name = syntax.tree.name(declaration);
    if (!variables.has(name)) variables.set(name, declaration);
  }
  return variables;
}

export function isInObject(syntax: Syntax, place: NodeIndex): boolean {
  return scopesAround(syntax, place).some(({ node }) => syntax.kind(node) === Kind.Object);
}

/** With 0, the uses of `std` and of names that nothing declares. */
export function usesOf(syntax: Syntax, declaration: NodeIndex): NodeIndex[] {
  return syntax.select(
    (node) => syntax.kind(node) === Kind.Variable && syntax.cell(node, Cell.Binding) === declaration,
  );
}
