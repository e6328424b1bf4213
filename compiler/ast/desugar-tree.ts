// Desugars a whole tree at once, for the host.

import { walk } from './children.ts';
import { copyTree } from './copy-tree.ts';
import { desugarNode } from './desugar.ts';
import { become } from './laid-out.ts';
import type * as ast from './nodes.ts';

/** A copy in the core language: see the manual for what is left. It keeps locations, and has no fodder. */
export function desugar(node: ast.Node): ast.Node {
  const root = copyTree(node, false);
  walk(root, (part, parent) => {
    part.location ??= parent?.location;
    if (part.location === undefined) delete part.location;
    if (part.document) part.document.finalFodder = [];
    removeSugar(part);
  });
  // The rewrites share nodes and lists.
  return copyTree(root, false);
}

function removeSugar(part: ast.Part): void {
  const { start, end } = part;
  const literal = (value: string): ast.Node => ({ kind: 'LiteralString', start, end, value, style: 'double' });
  switch (part.kind) {
    case 'Parens':
      become(part, part.inner);
      removeSugar(part);
      break;
    case 'ApplyBrace':
    case 'Assert':
    case 'Object':
    case 'Slice':
      become(part, desugarNode(part));
      break;
    case 'Conditional':
      part.alternative ??= { kind: 'LiteralNull', start, end };
      break;
    case 'Index':
    case 'SuperIndex':
      if (typeof part.index === 'string') part.index = literal(part.index);
      break;
    case 'ObjectField':
      if (typeof part.key === 'string') part.key = literal(part.key);
      part.method = false;
      break;
    case 'LocalBind':
      part.method = false;
      break;
    case 'LiteralString':
      part.style = 'double';
  }
}
