// Lifts an expression out of its file, as a function of all that it takes from around it, so that the VM can compute it
// on its own. The nodes are copied, since the emitter writes into the tree that it compiles.

import { Cell, Kind, type NodeIndex, Tree } from '../../compiler/syntax/tree.ts';

/** What one parameter of the function stands for. */
export interface Capture {
  /** For `super[name]` and `name in super`, the argument is a function of the name. */
  readonly kind: 'variable' | 'self' | 'super' | 'in super';
  /** The declaration or the object, in the original tree. */
  readonly binding: NodeIndex;
}

export interface Extract {
  readonly tree: Tree;
  readonly captures: readonly Capture[];
}

const FIRST = [Cell.First];
const SECOND = [Cell.Second];
const TWO = [Cell.First, Cell.Second];
const THREE = [Cell.First, Cell.Second, Cell.Third];

/** The cells that hold a child, or the first of a list of children. */
const CHILD_CELLS: Readonly<Partial<Record<Kind, readonly Cell[]>>> = {
  [Kind.Array]: FIRST,
  [Kind.Parens]: FIRST,
  [Kind.Conditional]: THREE,
  [Kind.Assert]: THREE,
  [Kind.Unary]: FIRST,
  [Kind.Error]: FIRST,
  [Kind.Import]: FIRST,
  [Kind.Argument]: SECOND,
  [Kind.Parameter]: SECOND,
  [Kind.Bind]: SECOND,
  [Kind.For]: SECOND,
  [Kind.If]: FIRST,
  [Kind.Binary]: TWO,
  [Kind.Call]: TWO,
  [Kind.Index]: TWO,
  [Kind.Slice]: [...THREE, Cell.Fourth],
  [Kind.Member]: FIRST,
  [Kind.SuperIndex]: FIRST,
  [Kind.InSuper]: FIRST,
  [Kind.Field]: [Cell.Value, Cell.Key],
  [Kind.ObjectLocal]: SECOND,
  [Kind.Assertion]: TWO,
  [Kind.Object]: FIRST,
  [Kind.Function]: TWO,
  [Kind.Local]: TWO,
  [Kind.Comprehension]: TWO,
};

/** `tree` must have been resolved. */
export function extract(tree: Tree, root: NodeIndex): Extract {
  const { cells, words } = tree;
  const nodes = subtree(tree, root);
  const inside = new Set(nodes);
  const copied: number[] = new Array(Cell.Count).fill(0);
  const copies = new Map<NodeIndex, NodeIndex>([[0, 0]]);
  /** For each of `nodes`, where the nodes that were made for it begin. */
  const beginnings: NodeIndex[] = [];
  const texts = [''];
  const captures = new Map<number, Capture>();

  const add = (kind: Kind, like: NodeIndex, first: number, second = 0, third = 0, fourth = 0): NodeIndex =>
    copied.push(kind, cells[like + Cell.Start], cells[like + Cell.End], 0, 0, first, second, third, fourth) -
    Cell.Count;
  const copyOf = (node: NodeIndex): NodeIndex => copies.get(node) as NodeIndex;

  const captured = (node: NodeIndex, kind: Capture['kind'], name: number): NodeIndex => {
    captures.set(name, { kind, binding: cells[node + Cell.Binding] });
    return add(Kind.Variable, node, name);
  };

  /** Keywords serve as the names of parameters, since no variable can have them, and even a full table of words does. */
  const reference = (node: NodeIndex, kind: Kind): NodeIndex => {
    if (kind === Kind.Variable) return captured(node, 'variable', cells[node + Cell.Name]);
    if (kind <= Kind.Dollar) return captured(node, 'self', words.ofText(kind === Kind.Self ? 'self' : '$'));
    const question = kind === Kind.InSuper ? 'in super' : 'super';
    const callee = captured(node, question, words.ofText(kind === Kind.InSuper ? 'in' : 'super'));
    const name =
      kind === Kind.SuperMember
        ? add(Kind.String, node, texts.push(tree.name(node)) - 1)
        : copyOf(cells[node + Cell.First]);
    return add(Kind.Call, node, callee, name, 1);
  };

  const duplicate = (node: NodeIndex, kind: Kind): NodeIndex => {
    const copy = copied.push(...cells.subarray(node, node + Cell.Count)) - Cell.Count;
    copied[copy + Cell.Next] = 0;
    for (const cell of CHILD_CELLS[kind] ?? []) {
      const children = tree.list(cells[node + cell]).map(copyOf);
      copied[copy + cell] = link(copied, children);
    }
    if (kind <= Kind.Number && cells[node + Cell.First] !== 0) {
      copied[copy + Cell.First] = texts.push(kind === Kind.String ? tree.string(node) : tree.digits(node)) - 1;
    }
    if (kind >= Kind.Object) copied[copy + Cell.From] = beginnings[firstAtLeast(nodes, cells[node + Cell.From])];
    return copy;
  };

  for (const node of nodes) {
    const kind: Kind = cells[node];
    const binding = kind >= Kind.Variable && kind <= Kind.InSuper ? cells[node + Cell.Binding] : 0;
    beginnings.push(copied.length);
    copies.set(node, binding === 0 || inside.has(binding) ? duplicate(node, kind) : reference(node, kind));
  }
  const parameters = Array.from(captures.keys(), (name) => add(Kind.Parameter, root, name));
  add(Kind.Function, root, link(copied, parameters), copyOf(root), 0, Cell.Count);
  return { tree: new Tree(tree.source, Int32Array.from(copied), words, texts), captures: [...captures.values()] };
}

/** In the tree's order. A dialect's subtree is not a range, so it is found by its links. */
function subtree(tree: Tree, root: NodeIndex): NodeIndex[] {
  const nodes = [root];
  for (const node of nodes) {
    for (const cell of CHILD_CELLS[tree.cells[node] as Kind] ?? []) {
      for (const child of tree.list(tree.cells[node + cell])) nodes.push(child);
    }
  }
  return nodes.sort((one, other) => one - other);
}

function link(cells: number[], nodes: readonly NodeIndex[]): NodeIndex {
  for (let index = 1; index < nodes.length; index++) cells[nodes[index - 1] + Cell.Next] = nodes[index];
  return nodes[0] ?? 0;
}

function firstAtLeast(sorted: readonly number[], least: number): number {
  let low = 0;
  for (let high = sorted.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}
