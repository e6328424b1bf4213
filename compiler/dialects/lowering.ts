// From a linked document to the compiler's own syntax tree:
//
//   function(inputs) local v0 = { ... }, v1 = [ ..., inputs[0] ]; { a: v0, b: v0, c: v1 }
//
// What is used twice becomes a local, so the tree is in proportion to the graph, and the VM builds each value once.

import type { Source } from '../source.ts';
import type * as ast from '../syntax/ast.ts';
import type { Place, Scalar } from './document.ts';
import type { Edge, Graph, Input } from './graph.ts';

/** References can nest values without limit. A literal this tall becomes a local, which keeps the tree shallow. */
const TALLEST_LITERAL = 50;
const INPUTS = 'inputs';

export interface Lowered {
  /** A function, to be called with an array that has a value for each of `inputs`. */
  readonly tree: ast.FunctionLiteral;
  readonly inputs: readonly Input[];
}

/** A member that has a fault becomes null, and is for the caller to report. */
export function lower({ root, vertices }: Graph<unknown>, source: Source): Lowered {
  const inputs: Input[] = [];
  const binds: ast.LocalBind[] = [];
  const trees: ast.Node[] = [];
  const heights = new Uint8Array(vertices.length);
  // A tree has one source, so what comes from other files has no position in it.
  const nowhere: ast.Span = { start: 0, end: 0 };
  const spanOf = (place: Place): ast.Span => (place.source === source ? place : nowhere);

  const treeOf = (edge: Edge<unknown>): ast.Node => {
    if (edge.kind === 'fault') return literal(null, nowhere);
    if (edge.kind === 'scalar') return literal(edge.value, spanOf(edge));
    if (edge.kind === 'vertex') {
      return edge.uses > 1 ? variable(`v${edge.index}`, spanOf(edge.place)) : trees[edge.index];
    }
    const span = spanOf(edge.step?.reference ?? edge.placeholder);
    const index = literal(inputs.push(edge) - 1, span);
    return { kind: 'Index', start: span.start, end: span.end, target: variable(INPUTS, span), index };
  };

  for (const { members, edges, place, uses, index } of vertices) {
    const span = spanOf(place);
    const value = composite(members.names, edges.map(treeOf), span);
    let height = 1;
    for (const edge of edges) if (edge.kind === 'vertex') height = Math.max(height, heights[edge.index] + 1);
    if (uses === 1 && height < TALLEST_LITERAL) {
      heights[index] = height;
      trees.push(value);
    } else {
      const name = `v${index}`;
      binds.push({ kind: 'LocalBind', start: span.start, end: span.end, name, value, method: false });
      trees.push(variable(name, span));
    }
  }

  const result = treeOf(root);
  const body: ast.Node = binds.length === 0 ? result : { kind: 'Local', ...nowhere, binds, body: result };
  const parameter: ast.Parameter = { kind: 'Parameter', ...nowhere, name: INPUTS, default: null };
  return { tree: { kind: 'Function', ...nowhere, parameters: [parameter], body }, inputs };
}

function variable(name: string, { start, end }: ast.Span): ast.Var {
  return { kind: 'Var', start, end, name, binding: null };
}

function literal(value: Scalar['value'], { start, end }: ast.Span): ast.Node {
  if (typeof value === 'string') return { kind: 'LiteralString', start, end, value, style: 'double' };
  if (typeof value === 'boolean') return { kind: 'LiteralBoolean', start, end, value };
  if (value === null) return { kind: 'LiteralNull', start, end };
  return { kind: 'LiteralNumber', start, end, text: Object.is(value, -0) ? '-0' : `${value}` };
}

function composite(names: readonly string[] | null, values: ast.Node[], { start, end }: ast.Span): ast.Node {
  if (names === null) return { kind: 'Array', start, end, elements: values };
  const members = values.map(
    (value, index): ast.ObjectField => ({
      kind: 'ObjectField',
      start: value.start,
      end: value.end,
      key: names[index],
      computed: false,
      visibility: 'inherit',
      plusSuper: false,
      method: false,
      value,
    }),
  );
  return { kind: 'Object', start, end, members };
}
