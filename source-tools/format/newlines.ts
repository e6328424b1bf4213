// A list is on one line, or has a line for each item: one break among its items brings the others.

import { ensureLineBreak, type Fodder, hasLineBreak } from '../../compiler/ast/fodder.ts';
import { argumentsOf, firstFodder, type Part } from '../../compiler/ast/laid-out.ts';
import type { Inventory } from './inventory.ts';

export function expandLists({ literals, comprehensions, parentheses, calls, functions, locals }: Inventory): void {
  for (const node of literals) expand(node.kind === 'Array' ? node.elements : node.members, node.fodder.close);
  for (const node of comprehensions) {
    expand([...(node.kind === 'ArrayComp' ? [node.body] : node.members), ...node.clauses], node.fodder.close);
  }
  for (const { inner, fodder } of parentheses) expand([inner], fodder.close);
  for (const call of calls) expandArguments(argumentsOf(call), call.fodder.close);
  for (const { parameters, fodder } of functions) expandArguments(parameters, fodder.close);
  for (const { binds } of locals) {
    if (binds.length < 2 || !binds.some(({ fodder }) => hasLineBreak(fodder.name))) continue;
    for (const { fodder } of binds.slice(1)) ensureLineBreak(fodder.name);
  }
}

/** Whether a line break precedes any of the items from `first` on. */
export function breaksFrom(items: readonly Part[], first: number): boolean {
  for (let index = first; index < items.length; index++) if (hasLineBreak(firstFodder(items[index]))) return true;
  return false;
}

function breakFrom(items: readonly Part[], first: number): void {
  for (let index = first; index < items.length; index++) ensureLineBreak(firstFodder(items[index]));
}

function expand(items: readonly Part[], close: Fodder): void {
  if (!hasLineBreak(close) && !breaksFrom(items, 0)) return;
  breakFrom(items, 0);
  ensureLineBreak(close);
}

/** The breaks next to the parentheses go together, and so do those between the items. */
function expandArguments(items: readonly Part[], close: Fodder): void {
  if (breaksFrom(items, 1)) breakFrom(items, 1);
  const first = items.length > 0 ? firstFodder(items[0]) : close;
  if (!hasLineBreak(first) && !hasLineBreak(close)) return;
  ensureLineBreak(first);
  ensureLineBreak(close);
}
