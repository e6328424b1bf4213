// From a linked document to the compiler's own syntax tree:
//
//   function(inputs) local v0 = { ... }, v1 = [ ..., inputs[0] ]; { a: v0, b: v0, c: v1 }
//
// What is used twice becomes a local, so the tree is in proportion to the graph, and the VM builds each value once.
// The nodes of a literal are not next to each other, which does no harm, since no literal here declares or uses `self`.

import type { Source, Span } from '../source.ts';
import { addNode } from '../syntax/node-buffer.ts';
import { Cell, Kind, type NodeIndex, type Tree } from '../syntax/tree.ts';
import { addText, beginTree, finishTree, linkNodes, treeSize } from '../syntax/tree-builder.ts';
import type { Place, Scalar } from './document.ts';
import type { Edge, Graph, Input } from './graph.ts';

/** References can nest values without limit. A literal this tall becomes a local, which keeps the tree shallow. */
const TALLEST_LITERAL = 50;
const FIRST_NODE: NodeIndex = Cell.Count;
/** A tree has one source, so what comes from other files has no position in it. */
const NOWHERE: Span = { start: 0, end: 0 };

export interface Lowered {
  /** A function, to be called with an array that has a value for each of `inputs`. */
  readonly tree: Tree;
  readonly inputs: readonly Input[];
}

/** A member that has a fault becomes null, and is for the caller to report. */
export function lower({ root, vertices }: Graph<unknown>, source: Source): Lowered {
  const words = beginTree();
  const inputsName = words.ofText('inputs');
  const parameter = add(Kind.Parameter, NOWHERE, inputsName);
  const inputs: Input[] = [];
  const binds: NodeIndex[] = [];
  /** For each vertex, its literal, unless that is a local's. */
  const literals = new Int32Array(vertices.length);
  const heights = new Uint8Array(vertices.length);
  const nameOf = (vertex: number): number => words.ofText(`v${vertex}`);
  const spanOf = (place: Place): Span => (place.source === source ? place : NOWHERE);
  const spanOfEdge = (edge: Edge<unknown>): Span => {
    if (edge.kind === 'fault') return NOWHERE;
    if (edge.kind === 'scalar') return spanOf(edge);
    return spanOf(edge.kind === 'vertex' ? edge.place : (edge.step?.reference ?? edge.placeholder));
  };

  const nodeOf = (edge: Edge<unknown>): NodeIndex => {
    const span = spanOfEdge(edge);
    if (edge.kind === 'fault') return literal(null, span);
    if (edge.kind === 'scalar') return literal(edge.value, span);
    if (edge.kind === 'vertex') return literals[edge.index] || add(Kind.Variable, span, nameOf(edge.index));
    return add(Kind.Index, span, add(Kind.Variable, span, inputsName), literal(inputs.push(edge) - 1, span));
  };

  for (const { members, edges, place, uses, index } of vertices) {
    const span = spanOf(place);
    const parts = edges.map((edge, at) =>
      members.names === null
        ? nodeOf(edge)
        : add(Kind.Field, spanOfEdge(edge), words.ofText(members.names[at]), nodeOf(edge)),
    );
    const kind = members.names === null ? Kind.Array : Kind.Object;
    const value = add(kind, span, linkNodes(parts), parts.length, treeSize());
    let height = 1;
    for (const edge of edges) if (edge.kind === 'vertex') height = Math.max(height, heights[edge.index] + 1);
    if (uses === 1 && height < TALLEST_LITERAL) {
      heights[index] = height;
      literals[index] = value;
    } else binds.push(add(Kind.Bind, span, nameOf(index), value));
  }

  const result = nodeOf(root);
  const body = binds.length === 0 ? result : add(Kind.Local, NOWHERE, linkNodes(binds), result, FIRST_NODE);
  add(Kind.Function, NOWHERE, parameter, body, FIRST_NODE);
  return { tree: finishTree(source), inputs };
}

function add(kind: Kind, { start, end }: Span, first = 0, second = 0, from = 0): NodeIndex {
  return addNode(kind, start, end, 0, first, second, 0, from);
}

function literal(value: Scalar['value'], span: Span): NodeIndex {
  if (typeof value === 'string') return add(Kind.String, span, addText(value));
  if (typeof value === 'number') return add(Kind.Number, span, addText(Object.is(value, -0) ? '-0' : `${value}`));
  return add(value === null ? Kind.Null : value ? Kind.True : Kind.False, span);
}
