// `['a']: b['c']` becomes `a: b.c`, and `['a b']:` becomes `'a b':`.

import { moveFodder } from '../../compiler/ast/fodder.ts';
import { methodOf } from '../../compiler/ast/laid-out.ts';
import { isIdentifier } from '../../compiler/ast/literals.ts';
import type { Inventory } from './inventory.ts';
import { contentOf } from './string-style.ts';

export function simplifyFieldNames({ indexes, fields }: Inventory): void {
  for (const node of indexes) {
    const { index } = node;
    if (typeof index === 'string' || index.kind !== 'LiteralString' || !isIdentifier(contentOf(index))) continue;
    node.index = index.value;
    node.fodder.close = index.fodder.token;
  }
  for (const field of fields) {
    const { key, fodder } = field;
    if (typeof key === 'string' || key.kind !== 'LiteralString') continue;
    if (field.computed) {
      field.computed = false;
      moveFodder(fodder.open, key.fodder.token);
      moveFodder(fodder.close, methodOf(field)?.fodder.open ?? fodder.operator);
    }
    if (!isIdentifier(contentOf(key))) continue;
    field.key = key.value;
    fodder.open = key.fodder.token;
  }
}
