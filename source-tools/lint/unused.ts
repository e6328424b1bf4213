import type { Node } from '../../compiler/ast/nodes.ts';
import { bindsOf, defaultsOf, keyOf, partsOf, topDown, valueIn } from '../core-tree.ts';
import type { Problem } from './problem.ts';

/** Locals that nothing mentions, not even they themselves. */
export function findUnusedVariables(root: Node): Problem[] {
  return topDown(root, definitionsFirst)
    .flatMap(bindsOf)
    .filter(({ binding }) => binding?.isUsed === false)
    .map((bind) => ({ kind: 'unused-variable', message: `Unused variable: ${bind.name}`, span: bind }));
}

/** The order of go-jsonnet's report. This check alone looks into an object's assertions. */
function definitionsFirst(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'Local':
      return [...node.binds.map(valueIn), node.body];
    case 'Function':
      return [...defaultsOf(node), node.body];
    case 'DesugaredObject':
      return [...node.locals.map(valueIn), ...node.asserts, ...node.fields.flatMap((f) => [f.value, ...keyOf(f)])];
    default:
      return partsOf(node);
  }
}
