import { moveFodder } from '../../compiler/ast/fodder.ts';
import type { Node } from '../../compiler/ast/laid-out.ts';
import type { Inventory } from './inventory.ts';

/** `((a))` becomes `(a)`. As in go-jsonnet, each run halves a longer nest. */
export function removeDoubleParentheses({ parentheses }: Inventory): void {
  const removed = new Set<Node>();
  for (const outer of parentheses) {
    const { inner } = outer;
    if (inner.kind !== 'Parens' || removed.has(outer)) continue;
    removed.add(inner);
    outer.inner = inner.inner;
    moveFodder(inner.fodder.open, outer.fodder.open);
    moveFodder(inner.fodder.close, outer.fodder.close);
  }
}
