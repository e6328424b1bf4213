import { copyTree } from './copy-tree.ts';
import type { Node } from './nodes.ts';
import { freeUses } from './scopes.ts';

/** The variables that an expression uses and does not bind, `std` among them, in order of name. */
export function freeVariables(node: Node): string[] {
  const free = new Set<string>();
  for (const { part, name } of freeUses(copyTree(node, false))) if (part.kind === 'Var') free.add(name);
  return [...free].sort();
}
