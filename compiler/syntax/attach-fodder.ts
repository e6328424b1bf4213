// Parsing for tools that keep comments and layout. The parser passes over those, so the tokens are listed once more,
// and each part takes the gaps before its own tokens, stepping over the parts inside it.

import { contentStart, type Source } from '../source.ts';
import type * as ast from './ast.ts';
import { expand } from './expand.ts';
import type { Fodder } from './fodder.ts';
import { tokenBounds } from './lexer.ts';
import { parse } from './parser.ts';
import { Cell, Flag, Kind, type NodeIndex, type Tree } from './tree.ts';

export type FodderReader = (text: string, start: number, end: number) => Fodder;

export interface ParsedFile {
  root: ast.Node;
  /** What follows the last token. */
  finalFodder: Fodder;
}

export function parseWithFodder(source: Source, readFodder: FodderReader): ParsedFile {
  const tree = parse(source);
  const { root, parts } = expand(tree);
  const tokens = new Tokens(tree, parts, readFodder);
  for (let number = 1; number < parts.length; number++) tokens.attach(number * Cell.Count, parts[number]);
  return { root, finalFodder: tokens.take() };
}

class Tokens {
  /** The number of the current token. */
  private at = 0;
  private readonly cells: Int32Array;
  private readonly text: string;
  private readonly parts: readonly ast.Part[];
  private readonly readFodder: FodderReader;
  private readonly bounds: number[];
  /** By offset, the token that starts there. */
  private readonly starting: Int32Array;
  /** By the number of each node, the token that follows it. */
  private readonly following: Int32Array;

  constructor({ source, words, cells }: Tree, parts: readonly ast.Part[], readFodder: FodderReader) {
    this.cells = cells;
    this.text = source.text;
    this.parts = parts;
    this.readFodder = readFodder;
    this.bounds = tokenBounds(source, words);
    this.starting = new Int32Array(source.text.length + 1);
    for (let at = 0; at < this.bounds.length; at += 2) this.starting[this.bounds[at]] = at >> 1;
    this.following = new Int32Array(parts.length);
  }

  attach(node: NodeIndex, part: ast.Part): void {
    this.at = this.starting[part.start];
    const fodder = this.fodderOf(node, part);
    if (fodder !== null) (part as { fodder?: object }).fodder = fodder;
    this.following[node / Cell.Count] = this.at;
  }

  /** The gap before the current token, which is passed. */
  take(): Fodder {
    const bound = this.at++ * 2;
    return this.readFodder(
      this.text,
      bound === 0 ? contentStart(this.text) : this.bounds[bound - 1],
      this.bounds[bound],
    );
  }

  /** Properties are evaluated in the order in which they are written, which is that of the tokens. */
  private fodderOf(node: NodeIndex, part: ast.Part): object | null {
    const { cells } = this;
    const flags = cells[node + Cell.Flags];
    const first = cells[node + Cell.First];
    const second = cells[node + Cell.Second];
    switch (cells[node] as Kind) {
      case Kind.String:
        (part as ast.LiteralString).text = this.text.slice(part.start, part.end);
        return { token: this.take() };
      case Kind.Variable:
      case Kind.Number:
      case Kind.True:
      case Kind.False:
      case Kind.Null:
      case Kind.Self:
      case Kind.Dollar:
        return { token: this.take() };
      case Kind.Member:
        return { open: this.after(first), close: this.take() };
      case Kind.Index:
        return { open: this.after(first), close: this.after(second) };
      case Kind.Field: {
        const key = cells[node + Cell.Key];
        const isComputed = flags & Flag.Computed;
        const open = key === 0 || isComputed ? this.take() : [];
        return { open, close: isComputed ? this.after(key) : [], operator: this.beforeValue(second) };
      }
      case Kind.Bind:
      case Kind.ObjectLocal: {
        if (cells[node] === Kind.ObjectLocal) this.at--;
        const keyword = cells[node] === Kind.ObjectLocal ? this.take() : [];
        return { keyword, name: this.take(), equals: this.beforeValue(second) };
      }
      case Kind.Object:
      case Kind.Array: {
        // The clauses of a comprehension come before its end.
        const isOpen = cells[node] === Kind.Object && flags & Flag.ObjectComprehension;
        return { open: this.take(), commas: this.commas(first), close: isOpen ? [] : this.take() };
      }
      case Kind.Call: {
        const open = this.after(first);
        return {
          open,
          commas: this.commas(second),
          close: this.take(),
          tailStrict: flags & Flag.TailStrict ? this.take() : [],
        };
      }
      case Kind.Argument:
      case Kind.Parameter:
        return { name: this.take(), equals: this.before(second) };
      case Kind.Binary:
        if (!(flags & Flag.Implicit)) return { operator: this.before(second) };
        this.pass(second);
        return null;
      default:
        return this.rareFodder(node, flags, first, second);
    }
  }

  private rareFodder(node: NodeIndex, flags: number, first: NodeIndex, second: NodeIndex): object {
    const { cells } = this;
    const third = cells[node + Cell.Third];
    switch (cells[node] as Kind) {
      case Kind.Function: {
        const keyword = flags & Flag.Method ? [] : this.take();
        this.at = this.starting[third];
        const fodder = { keyword, open: this.take(), commas: this.commas(first), close: this.take() };
        this.pass(second);
        return fodder;
      }
      case Kind.Local:
        return { keyword: this.take(), commas: this.commas(first), semicolon: this.before(second) };
      case Kind.Conditional:
        return { keyword: this.take(), thenKeyword: this.before(second), elseKeyword: this.before(third) };
      case Kind.Assert:
        return { keyword: this.take(), colon: this.before(second), semicolon: this.before(third) };
      case Kind.Assertion:
        return { keyword: this.before(first), colon: this.before(second) };
      case Kind.Parens:
        return { open: this.take(), close: this.after(first) };
      case Kind.Unary:
        return { operator: this.before(first) };
      case Kind.SuperMember:
        return { keyword: this.take(), open: this.take(), close: this.take() };
      case Kind.SuperIndex:
        return { keyword: this.take(), open: this.take(), close: this.after(first) };
      case Kind.InSuper:
        return { in: this.after(first), super: this.take() };
      case Kind.For:
        return { keyword: this.take(), name: this.take(), in: this.before(second) };
      case Kind.Slice:
        return this.sliceFodder(node);
      case Kind.Comprehension: {
        const object = this.parts[second / Cell.Count] as ast.ObjectLiteral;
        const { open, commas } = (flags !== 0 && object.fodder) || { open: this.take(), commas: this.commas(second) };
        for (let clause = first; clause !== 0; clause = cells[clause + Cell.Next]) this.pass(clause);
        return { open, commas, close: this.take() };
      }
      default:
        return { keyword: this.before(first) };
    }
  }

  private sliceFodder(node: NodeIndex): object {
    const open = this.after(this.cells[node + Cell.Target]);
    const colons: Fodder[] = [[], []];
    for (let part = 0; part <= 2; ) {
      this.pass(this.cells[node + Cell.Second + part]);
      const written = this.text.slice(this.bounds[this.at * 2], this.bounds[this.at * 2 + 1]);
      if (written === ']') break;
      colons[part] = this.take();
      part += written.includes('::') ? 2 : 1;
    }
    return { open, toColon: colons[0], stepColon: colons[1], close: this.take() };
  }

  /** Passes a list. */
  private commas(first: NodeIndex): Fodder[] {
    const commas: Fodder[] = [];
    for (let node = first; node !== 0; node = this.cells[node + Cell.Next]) {
      this.pass(node);
      if (this.text[this.bounds[this.at * 2]] === ',') commas.push(this.take());
    }
    return commas;
  }

  private pass(node: NodeIndex): void {
    if (node !== 0) this.at = this.following[node / Cell.Count];
  }

  /** Passes a node, and takes the token after it. */
  private after(node: NodeIndex): Fodder {
    this.pass(node);
    return this.take();
  }

  /** Takes the token before a node, if there is the node, and passes both. */
  private before(node: NodeIndex): Fodder {
    if (node === 0) return [];
    this.at = this.starting[this.cells[node + Cell.Start]] - 1;
    const fodder = this.take();
    this.pass(node);
    return fodder;
  }

  /** A method's parameters stand before its `:` or `=`. */
  private beforeValue(value: NodeIndex): Fodder {
    const isMethod = this.cells[value] === Kind.Function && this.cells[value + Cell.Flags] & Flag.Method;
    return this.before(isMethod ? this.cells[value + Cell.Body] : value);
  }
}
