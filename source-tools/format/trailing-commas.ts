// An array or object ends in a comma exactly when its closing bracket starts a line. A comprehension never has one.

import { hasLineBreak, moveFodder } from '../../compiler/ast/fodder.ts';
import type { Clause } from '../../compiler/ast/laid-out.ts';
import type { Inventory } from './inventory.ts';

export function fixTrailingCommas({ literals, comprehensions }: Inventory): void {
  for (const node of literals) {
    const { commas, close } = node.fodder;
    const count = (node.kind === 'Array' ? node.elements : node.members).length;
    if (count === 0) continue;
    if (commas.length < count) {
      if (hasLineBreak(close)) commas.push([]);
      continue;
    }
    const beforeComma = commas[count - 1];
    if (hasLineBreak(beforeComma) || !hasLineBreak(close)) moveFodder(beforeComma, close);
    if (!hasLineBreak(close)) commas.pop();
  }
  for (const node of comprehensions) {
    const { commas } = node.fodder;
    if (commas.length < (node.kind === 'ArrayComp' ? 1 : node.members.length)) continue;
    // go-jsonnet hands the comma's comments to the last `for`, not to the next.
    const lastFor = node.clauses.findLast(({ kind }) => kind === 'ForSpec') as Clause;
    moveFodder(commas.pop() ?? [], lastFor.fodder.keyword);
  }
}
