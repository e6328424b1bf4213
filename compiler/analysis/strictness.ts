import type * as ast from '../syntax/ast.ts';
import { directBuiltin, type HasBuiltins } from './builtins.ts';
import type { Binding } from './slots.ts';

/** Looking further would rarely pay, and would make a long chain of locals quadratic. */
const FARTHEST = 12;

/** The variable that an expression forces before it does anything else, if that is easy to see. */
export function firstForced(root: ast.Node, builtins: HasBuiltins): Binding | null {
  let node = root;
  for (let steps = 0; steps < FARTHEST; steps++) {
    switch (node.kind) {
      case 'Var':
        return node.binding ?? null;
      case 'Index':
        node = node.target;
        break;
      case 'Apply': {
        const builtin = directBuiltin(node, builtins);
        node = builtin === undefined || builtin.parameters[0].lazy ? node.target : node.positional[0];
        break;
      }
      case 'Binary':
      case 'ApplyBrace':
        node = node.left;
        break;
      case 'Conditional':
      case 'Assert':
        node = node.condition;
        break;
      case 'Local':
        node = node.body;
        break;
      case 'Parens':
        node = node.inner;
        break;
      case 'Unary':
        node = node.operand;
        break;
      default:
        return null;
    }
  }
  return null;
}
