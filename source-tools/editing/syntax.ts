// A file as an editor sees it: the compiler's flat tree, repaired if need be, with parents and whole spans.
// Offsets here are those of the repaired text.

import { resolve } from '../../compiler/analysis/resolve.ts';
import type { Span } from '../../compiler/source.ts';
import { StaticError } from '../../compiler/static-error.ts';
import { Cell, Flag, Kind, type NodeIndex, type Tree } from '../../compiler/syntax/tree.ts';
import { nameSpan, type Parameter, parametersOf } from './declarations.ts';
import { skipGap } from './lexemes.ts';
import { repair } from './repair.ts';
import type { Rewrite } from './rewrite.ts';

export class Syntax {
  readonly rewrite: Rewrite;
  readonly tree: Tree;
  readonly text: string;
  /** These three have an entry for each node. */
  private readonly parents: Int32Array;
  private readonly firsts: Int32Array;
  private readonly ends: Int32Array;

  /** `cursor` is an offset of the original text. */
  constructor(written: Rewrite, cursor: number | null = null) {
    ({ rewrite: this.rewrite, tree: this.tree } = repair(written, cursor));
    this.text = this.rewrite.text;
    try {
      resolve(this.tree);
    } catch (error) {
      // The variables that have a declaration have been tied to it all the same.
      if (!(error instanceof StaticError)) throw error;
    }
    const count = this.tree.cells.length / Cell.Count;
    this.parents = new Int32Array(count);
    this.firsts = new Int32Array(count);
    this.ends = new Int32Array(count);
    this.link();
  }

  kind(node: NodeIndex): Kind {
    return this.tree.cells[node];
  }

  cell(node: NodeIndex, cell: Cell): number {
    return this.tree.cells[node + cell];
  }

  has(node: NodeIndex, flag: Flag): boolean {
    return (this.cell(node, Cell.Flags) & flag) !== 0;
  }

  list(node: NodeIndex, cell: Cell = Cell.List): NodeIndex[] {
    return this.tree.list(this.cell(node, cell));
  }

  /** 0 for the root. */
  parent(node: NodeIndex): NodeIndex {
    return this.parents[node / Cell.Count];
  }

  span(node: NodeIndex): Span {
    return { start: this.cell(node, Cell.Start), end: this.ends[node / Cell.Count] };
  }

  nameSpan(node: NodeIndex): Span {
    return nameSpan(this.tree, node);
  }

  readonly quote = ({ start, end }: Span): string => this.text.slice(start, end);

  /** Null unless the node is written as a function, or declares one. */
  parameters(node: NodeIndex): Parameter[] | null {
    return parametersOf(this.tree, node, this.quote);
  }

  /** The nodes that pass the test, of all that are inside `root` and itself. Parts come before their wholes. */
  select(test: (node: NodeIndex) => boolean, root: NodeIndex = this.tree.root): NodeIndex[] {
    const nodes: NodeIndex[] = [];
    for (let node = this.firsts[root / Cell.Count]; node <= root; node += Cell.Count) if (test(node)) nodes.push(node);
    return nodes;
  }

  /** The nodes that touch an offset, innermost first. */
  around(offset: number): NodeIndex[] {
    return this.select((node) => this.cell(node, Cell.Start) <= offset && offset <= this.ends[node / Cell.Count]);
  }

  private link(): void {
    const orphans: NodeIndex[] = [];
    for (let node: NodeIndex = Cell.Count; node <= this.tree.root; node += Cell.Count) {
      const start = this.cell(node, Cell.Start);
      // A method's span begins with its field's key, which is no part of it.
      const from = this.kind(node) === Kind.Function ? this.cell(node, Cell.From) : 0;
      let first = node;
      let end = this.cell(node, Cell.End);
      for (let last = orphans.at(-1); last && last >= from && this.cell(last, Cell.Start) >= start; ) {
        this.parents[last / Cell.Count] = node;
        first = this.firsts[last / Cell.Count];
        end = Math.max(end, this.ends[last / Cell.Count]);
        orphans.pop();
        last = orphans.at(-1);
      }
      this.firsts[node / Cell.Count] = first;
      this.ends[node / Cell.Count] = this.wholeEnd(node, end);
      orphans.push(node);
    }
  }

  /** The parser's spans are go-jsonnet's, which stop short of what follows `super`, and of `tailstrict`. */
  private wholeEnd(node: NodeIndex, end: number): number {
    const { text } = this;
    const kind = this.kind(node);
    if (kind === Kind.SuperMember) return skipGap(text, skipGap(text, end) + 1) + this.tree.name(node).length;
    if (kind === Kind.SuperIndex) return skipGap(text, end) + 1;
    return kind === Kind.Call && this.has(node, Flag.TailStrict) ? skipGap(text, end) + 'tailstrict'.length : end;
  }
}
