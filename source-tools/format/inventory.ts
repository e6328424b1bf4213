// One walk sorts a tree's parts by kind, so that each pass is a loop over only those that it may change.

import { pushChildren } from '../../compiler/ast/children.ts';
import type { Node, Of, Part } from '../../compiler/ast/laid-out.ts';

/** In each list, a part stands before those inside it. */
export class Inventory {
  readonly strings: Of<'LiteralString'>[] = [];
  readonly textBlocks: Of<'LiteralString'>[] = [];
  readonly numbers: Of<'LiteralNumber'>[] = [];
  /** Those whose key is not a bare name. */
  readonly fields: Of<'ObjectField'>[] = [];
  readonly indexes: Of<'Index'>[] = [];
  readonly calls: Of<'Apply'>[] = [];
  readonly namedArguments: Of<'NamedArgument'>[] = [];
  readonly literals: Of<'Array' | 'Object'>[] = [];
  readonly comprehensions: Of<'ArrayComp' | 'ObjectComp'>[] = [];
  readonly operations: Of<'ApplyBrace' | 'Binary' | 'Unary'>[] = [];
  readonly functions: Of<'Function'>[] = [];
  readonly locals: Of<'Local'>[] = [];
  readonly parentheses: Of<'Parens'>[] = [];
  readonly slices: Of<'Slice'>[] = [];
}

export function inventoryOf(root: Node): Inventory {
  const inventory = new Inventory();
  const waiting: Part[] = [root];
  for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
    switch (part.kind) {
      case 'LiteralString':
        (part.style === 'block' ? inventory.textBlocks : inventory.strings).push(part);
        continue;
      case 'LiteralNumber':
        inventory.numbers.push(part);
        continue;
      case 'Var':
      case 'LiteralBoolean':
        continue;
      case 'ObjectField':
        if (typeof part.key !== 'string') inventory.fields.push(part);
        break;
      case 'Index':
        inventory.indexes.push(part);
        break;
      case 'Apply':
        inventory.calls.push(part);
        break;
      case 'Object':
      case 'Array':
        inventory.literals.push(part);
        break;
      case 'NamedArgument':
        inventory.namedArguments.push(part);
        break;
      case 'Binary':
      case 'ApplyBrace':
      case 'Unary':
        inventory.operations.push(part);
        break;
      case 'Function':
        inventory.functions.push(part);
        break;
      case 'Local':
        inventory.locals.push(part);
        break;
      case 'Parens':
        inventory.parentheses.push(part);
        break;
      case 'ArrayComp':
      case 'ObjectComp':
        inventory.comprehensions.push(part);
        break;
      case 'Slice':
        inventory.slices.push(part);
    }
    pushChildren(part, waiting);
  }
  return inventory;
}
