import { Cell, Kind, type NodeIndex } from '../syntax/tree.ts';
import { directBuiltin, type Program } from './builtins.ts';

/** Looking further would rarely pay, and would make a long chain of locals quadratic. */
const FARTHEST = 12;

/** The declaration of the variable that an expression forces before it does anything else, if that is easy to see. */
export function firstForced(root: NodeIndex, program: Program): NodeIndex {
  const { cells } = program.tree;
  let node = root;
  for (let steps = 0; steps < FARTHEST; steps++) {
    switch (cells[node] as Kind) {
      case Kind.Variable:
        return cells[node + Cell.Binding];
      case Kind.Local:
        node = cells[node + Cell.Body];
        break;
      case Kind.Call: {
        const builtin = directBuiltin(node, program);
        node = cells[node + (builtin === undefined || builtin.parameters[0].lazy ? Cell.Target : Cell.Second)];
        break;
      }
      case Kind.Member:
      case Kind.Index:
      case Kind.Binary:
      case Kind.Conditional:
      case Kind.Assert:
      case Kind.Parens:
      case Kind.Unary:
        node = cells[node + Cell.First];
        break;
      default:
        return 0;
    }
  }
  return 0;
}
