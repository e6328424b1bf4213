// Parsing for tools that keep comments and layout. The gaps between tokens are gathered as the parser passes them, and
// then each part takes those before its own tokens, stepping over the parts inside it.

import type { Source } from '../source.ts';
import { parse } from '../syntax/parse.ts';
import { Cell, Flag, Kind, type NodeIndex } from '../syntax/tree.ts';
import { expand } from './expand.ts';
import type { Fodder } from './fodder.ts';
import type * as ast from './nodes.ts';

export type FodderReader = (text: string, start: number, end: number) => Fodder;

export interface ParsedFile {
  root: ast.Node;
  /** What follows the last token. */
  finalFodder: Fodder;
}

/** In a slice, a string of colons counts as colons too. */
const TWO_COLONS = /^[^:]*::/;

let text = '';
let cells: Int32Array;
let parts: readonly ast.Part[] = [];
/** By the number of each token, where it starts and the gap before it. */
let starts: number[] = [];
let gaps: Fodder[] = [];
/** By offset, the token that starts there; and by the number of each node, the token that follows it. Files share them. */
let starting = new Int32Array(0);
let following = new Int32Array(0);
/** The number of the current token. */
let at = 0;

export function parseWithFodder(source: Source, readFodder: FodderReader): ParsedFile {
  text = source.text;
  if (starting.length <= text.length) starting = new Int32Array(text.length * 2 + 1);
  try {
    const tree = parse(source, (start, end) => {
      starting[end] = starts.push(end) - 1;
      gaps.push(readFodder(text, start, end));
    });
    const expansion = expand(tree);
    cells = tree.cells;
    parts = expansion.parts;
    if (following.length < parts.length) following = new Int32Array(parts.length * 2);
    for (let number = 1; number < parts.length; number++) attach(number);
    return { root: expansion.root, finalFodder: take() };
  } finally {
    text = '';
    parts = [];
    starts = [];
    gaps = [];
  }
}

function attach(number: number): void {
  const node = number * Cell.Count;
  const part = parts[number];
  at = starting[cells[node + Cell.Start]];
  const fodder = fodderOf(node, part);
  if (fodder !== null) (part as { fodder?: object }).fodder = fodder;
  following[number] = at;
}

/** The gap before the current token, which is passed. */
function take(): Fodder {
  return gaps[at++];
}

/** Properties are evaluated in the order in which they are written, which is that of the tokens. */
function fodderOf(node: NodeIndex, part: ast.Part): object | null {
  const flags = cells[node + Cell.Flags];
  const first = cells[node + Cell.First];
  const second = cells[node + Cell.Second];
  switch (cells[node] as Kind) {
    case Kind.String:
      (part as ast.LiteralString).text = text.slice(part.start, part.end);
      return { token: take() };
    case Kind.Variable:
    case Kind.Number:
    case Kind.True:
    case Kind.False:
    case Kind.Null:
    case Kind.Self:
    case Kind.Dollar:
      return { token: take() };
    case Kind.Member:
      return { open: after(first), close: take() };
    case Kind.Index:
      return { open: after(first), close: after(second) };
    case Kind.Field: {
      const key = cells[node + Cell.Key];
      const isComputed = flags & Flag.Computed;
      const open = key === 0 || isComputed ? take() : [];
      return { open, close: isComputed ? after(key) : [], operator: beforeValue(second) };
    }
    case Kind.Bind:
    case Kind.ObjectLocal: {
      if (cells[node] === Kind.ObjectLocal) at--;
      const keyword = cells[node] === Kind.ObjectLocal ? take() : [];
      return { keyword, name: take(), equals: beforeValue(second) };
    }
    case Kind.Object:
    case Kind.Array: {
      // The clauses of a comprehension come before its end.
      const isOpen = cells[node] === Kind.Object && flags & Flag.ObjectComprehension;
      return { open: take(), commas: commasOf(first), close: isOpen ? [] : take() };
    }
    case Kind.Call: {
      const open = after(first);
      return {
        open,
        commas: commasOf(second),
        close: take(),
        tailStrict: flags & Flag.TailStrict ? take() : [],
      };
    }
    case Kind.Argument:
    case Kind.Parameter:
      return { name: take(), equals: before(second) };
    case Kind.Binary:
      if (!(flags & Flag.Implicit)) return { operator: before(second) };
      pass(second);
      return null;
    default:
      return rareFodder(node, flags, first, second);
  }
}

function rareFodder(node: NodeIndex, flags: number, first: NodeIndex, second: NodeIndex): object {
  const third = cells[node + Cell.Third];
  switch (cells[node] as Kind) {
    case Kind.Function: {
      const keyword = flags & Flag.Method ? [] : take();
      at = starting[third];
      const fodder = { keyword, open: take(), commas: commasOf(first), close: take() };
      pass(second);
      return fodder;
    }
    case Kind.Local:
      return { keyword: take(), commas: commasOf(first), semicolon: before(second) };
    case Kind.Conditional:
      return { keyword: take(), thenKeyword: before(second), elseKeyword: before(third) };
    case Kind.Assert:
      return { keyword: take(), colon: before(second), semicolon: before(third) };
    case Kind.Assertion:
      return { keyword: before(first), colon: before(second) };
    case Kind.Parens:
      return { open: take(), close: after(first) };
    case Kind.Unary:
      return { operator: before(first) };
    case Kind.SuperMember:
      return { keyword: take(), open: take(), close: take() };
    case Kind.SuperIndex:
      return { keyword: take(), open: take(), close: after(first) };
    case Kind.InSuper:
      return { in: after(first), super: take() };
    case Kind.For:
      return { keyword: take(), name: take(), in: before(second) };
    case Kind.Slice:
      return sliceFodder(node);
    case Kind.Comprehension: {
      const object = parts[second / Cell.Count] as ast.ObjectLiteral;
      const opening = (flags !== 0 && object.fodder) || { open: take(), commas: commasOf(second) };
      for (let clause = first; clause !== 0; clause = cells[clause + Cell.Next]) pass(clause);
      return { open: opening.open, commas: opening.commas, close: take() };
    }
    default:
      return { keyword: before(first) };
  }
}

function sliceFodder(node: NodeIndex): object {
  const open = after(cells[node + Cell.Target]);
  const colons: Fodder[] = [[], []];
  for (let part = 0; part <= 2; ) {
    pass(cells[node + Cell.Second + part]);
    if (text[starts[at]] === ']') break;
    const isDouble = TWO_COLONS.test(text.slice(starts[at], starts[at + 1]));
    colons[part] = take();
    part += isDouble ? 2 : 1;
  }
  return { open, toColon: colons[0], stepColon: colons[1], close: take() };
}

/** Passes a list. */
function commasOf(first: NodeIndex): Fodder[] {
  const commas: Fodder[] = [];
  for (let node = first; node !== 0; node = cells[node + Cell.Next]) {
    pass(node);
    if (text[starts[at]] === ',') commas.push(take());
  }
  return commas;
}

function pass(node: NodeIndex): void {
  if (node !== 0) at = following[node / Cell.Count];
}

/** Passes a node, and takes the token after it. */
function after(node: NodeIndex): Fodder {
  pass(node);
  return take();
}

/** Takes the token before a node, if there is the node, and passes both. */
function before(node: NodeIndex): Fodder {
  if (node === 0) return [];
  at = starting[cells[node + Cell.Start]] - 1;
  const fodder = take();
  pass(node);
  return fodder;
}

/** A method's parameters stand before its `:` or `=`. */
function beforeValue(value: NodeIndex): Fodder {
  const isMethod = cells[value] === Kind.Function && cells[value + Cell.Flags] & Flag.Method;
  return before(isMethod ? cells[value + Cell.Body] : value);
}
