// From the compiler's tree to the plain objects that tools work on. Nodes are taken in order, so that each finds its
// parts ready, and nothing recurses.

import type { Source } from '../source.ts';
import { parse } from '../syntax/parse.ts';
import { STRING_STYLES } from '../syntax/string-content.ts';
import { Cell, Flag, IMPORT_KINDS, Kind, type NodeIndex, type Tree } from '../syntax/tree.ts';
import type * as ast from './nodes.ts';

export interface Expansion {
  readonly root: ast.Node;
  /** By the number of each node. The object of a comprehension has one that is not in the tree. */
  readonly parts: readonly ast.Part[];
}

/** Without fodder. */
export function parseToObjects(source: Source): ast.Node {
  return expand(parse(source)).root;
}

export function expand(tree: Tree): Expansion {
  const expander = new Expander(tree);
  const { parts } = expander;
  for (let node: number = Cell.Count; node <= tree.root; node += Cell.Count) parts.push(expander.expand(node));
  return { root: parts[parts.length - 1] as ast.Node, parts };
}

/** Ties the variables of a resolved tree's expansion to their declarations. */
export function addBindings({ cells }: Tree, { parts }: Expansion): void {
  const bindings = new Map<NodeIndex, ast.Binding>();
  const bindingOf = (declaration: NodeIndex): ast.Binding => {
    if (!bindings.has(declaration))
      bindings.set(declaration, { isUsed: !!(cells[declaration + Cell.Flags] & Flag.Used) });
    return bindings.get(declaration) as ast.Binding;
  };
  for (let number = 1; number < parts.length; number++) {
    const part = parts[number];
    const node = number * Cell.Count;
    if (part.kind === 'LocalBind') part.binding = bindingOf(node);
    else if (part.kind === 'Var' && cells[node + Cell.Binding] !== 0)
      part.binding = bindingOf(cells[node + Cell.Binding]);
  }
}

class Expander {
  /** No node is null. */
  readonly parts: ast.Part[] = [null as never];
  private readonly tree: Tree;

  constructor(tree: Tree) {
    this.tree = tree;
  }

  expand(node: NodeIndex): ast.Part {
    const { tree } = this;
    const { cells, words } = tree;
    const start = cells[node + Cell.Start];
    const end = cells[node + Cell.End];
    const flags = cells[node + Cell.Flags];
    const first = cells[node + Cell.First];
    const second = cells[node + Cell.Second];
    const third = cells[node + Cell.Third];
    const method = (flags & Flag.Method) !== 0;
    switch (cells[node] as Kind) {
      case Kind.String:
        return {
          kind: 'LiteralString',
          start,
          end,
          value: tree.string(node),
          style: STRING_STYLES[flags & Flag.Style],
        };
      case Kind.Variable:
        return { kind: 'Var', start, end, name: words.text(first) };
      case Kind.Member:
        return { kind: 'Index', start, end, target: this.part(first), index: words.text(second) };
      case Kind.Field:
        return {
          kind: 'ObjectField',
          start,
          end,
          key: third === 0 ? words.text(first) : this.part<ast.Node>(third),
          computed: (flags & Flag.Computed) !== 0,
          visibility: flags & Flag.Hidden ? 'hidden' : flags & Flag.ForcedVisible ? 'visible' : 'inherit',
          plusSuper: (flags & Flag.PlusSuper) !== 0,
          method,
          value: this.part(second),
        };
      case Kind.Object:
        return { kind: 'Object', start, end, members: this.list(first) };
      case Kind.Array:
        return { kind: 'Array', start, end, elements: this.list(first) };
      case Kind.Call: {
        const all = this.list<ast.Node | ast.NamedArgument>(second);
        const named = flags & Flag.HasNames ? all.splice(all.findIndex(({ kind }) => kind === 'NamedArgument')) : [];
        return {
          kind: 'Apply',
          start,
          end,
          target: this.part(first),
          positional: all as ast.Node[],
          named: named as ast.NamedArgument[],
          tailStrict: (flags & Flag.TailStrict) !== 0,
        };
      }
      case Kind.Argument:
        return { kind: 'NamedArgument', start, end, name: words.text(first), value: this.part(second) };
      case Kind.Binary: {
        const left = this.part<ast.Node>(first);
        const right = this.part<ast.Node>(second);
        if (flags & Flag.Implicit) return { kind: 'ApplyBrace', start, end, left, right };
        return { kind: 'Binary', start, end, operator: words.text(third) as ast.BinaryOperator, left, right };
      }
      case Kind.Function:
        return { kind: 'Function', start, end, parameters: this.list(first), body: this.part(second) };
      case Kind.Parameter:
        return { kind: 'Parameter', start, end, name: words.text(first), default: this.part(second) };
      case Kind.Bind:
      case Kind.ObjectLocal:
        return { kind: 'LocalBind', start, end, name: words.text(first), value: this.part(second), method };
      default:
        return this.expandRare(node, start, end, first, second);
    }
  }

  private expandRare(node: NodeIndex, start: number, end: number, first: number, second: number): ast.Part {
    const { cells, words } = this.tree;
    const at = (cell: Cell): ast.Node => this.part(cells[node + cell]);
    const kind: Kind = cells[node];
    switch (kind) {
      case Kind.Number:
        return { kind: 'LiteralNumber', start, end, text: this.tree.digits(node) };
      case Kind.True:
      case Kind.False:
        return { kind: 'LiteralBoolean', start, end, value: kind === Kind.True };
      case Kind.Null:
        return { kind: 'LiteralNull', start, end };
      case Kind.Self:
        return { kind: 'Self', start, end };
      case Kind.Dollar:
        return { kind: 'Dollar', start, end };
      case Kind.Parens:
        return { kind: 'Parens', start, end, inner: at(Cell.First) };
      case Kind.Unary:
        return {
          kind: 'Unary',
          start,
          end,
          operator: words.text(second) as ast.UnaryOperator,
          operand: at(Cell.First),
        };
      case Kind.Local:
        return { kind: 'Local', start, end, binds: this.list(first), body: at(Cell.Body) };
      case Kind.Conditional: {
        const condition = at(Cell.First);
        return { kind: 'Conditional', start, end, condition, consequent: at(Cell.Second), alternative: at(Cell.Third) };
      }
      case Kind.Assert:
        return {
          kind: 'Assert',
          start,
          end,
          condition: at(Cell.First),
          message: at(Cell.Second),
          rest: at(Cell.Third),
        };
      case Kind.Assertion:
        return { kind: 'ObjectAssert', start, end, condition: at(Cell.First), message: at(Cell.Second) };
      case Kind.Error:
        return { kind: 'Error', start, end, message: at(Cell.First) };
      case Kind.Import:
        return { kind: IMPORT_KINDS[second], start, end, file: this.part(first) };
      case Kind.Index:
        return { kind: 'Index', start, end, target: at(Cell.Target), index: at(Cell.Second) };
      case Kind.Slice: {
        const target = at(Cell.Target);
        return { kind: 'Slice', start, end, target, from: at(Cell.Second), to: at(Cell.Third), step: at(Cell.Fourth) };
      }
      case Kind.SuperMember:
      case Kind.SuperIndex:
        return { kind: 'SuperIndex', start, end, index: kind === Kind.SuperIndex ? at(Cell.First) : words.text(first) };
      case Kind.InSuper:
        return { kind: 'InSuper', start, end, index: at(Cell.First) };
      case Kind.For:
        return { kind: 'ForSpec', start, end, name: words.text(first), array: at(Cell.Second) };
      case Kind.If:
        return { kind: 'IfSpec', start, end, condition: at(Cell.First) };
      default: {
        const clauses = this.list<ast.Clause>(first);
        if (cells[node + Cell.Flags] === 0) return { kind: 'ArrayComp', start, end, body: at(Cell.Body), clauses };
        return { kind: 'ObjectComp', start, end, members: this.part<ast.ObjectLiteral>(second).members, clauses };
      }
    }
  }

  private part<Part extends ast.Part | null>(node: NodeIndex): Part {
    return this.parts[node / Cell.Count] as Part;
  }

  private list<Part extends ast.Part>(first: NodeIndex): Part[] {
    const { cells } = this.tree;
    let count = 0;
    for (let node = first; node !== 0; node = cells[node + Cell.Next]) count++;
    // A `push` would make room for 17 items, and most lists have under four.
    const list = new Array<Part>(count);
    for (let node = first, index = 0; node !== 0; node = cells[node + Cell.Next]) list[index++] = this.part(node);
    return list;
  }
}
