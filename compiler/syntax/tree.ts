// The syntax tree as the compiler keeps it: integers in one typed array. Most of a library is parsed and never run, and
// as objects its nodes would be most of what the garbage collector has to copy. `expand.ts` makes the objects of
// `compiler/ast/nodes.ts` from it for tools, and `pack.ts` goes the other way.
//
// A node is the index of its first cell, and 0 is no node. Each node stands after all that is inside it, in source
// order, so a subtree is a range and the root is last.

import type { Source, Span } from '../source.ts';
import { resolveEscapes } from './escapes.ts';
import { stringContent } from './string-content.ts';
import type { Words } from './words.ts';

export type NodeIndex = number;

/** A node's cells. What the last four hold depends on its kind, which lists them in order. */
export const enum Cell {
  Kind,
  Start,
  End,
  /** The next node of the same list. */
  Next,
  Flags,
  First,
  Second,
  Third,
  Fourth,
  Count,

  // Other names for the last four.
  /** A word. */
  Name = First,
  /** What is indexed or called, or the left operand. */
  Target = First,
  Value = Second,
  /** The first of a list. */
  List = First,
  Body = Second,
  /** Filled in by the resolver: what declares a variable, or the object that a keyword means. 0 stands for `std`. */
  Binding = Second,
  Key = Third,
  /** Filled in by the emitter: how many frames enclose the variable, and where it is in the innermost. */
  Level = Third,
  Slot = Fourth,
  /** The first node inside a scope. */
  From = Fourth,
}

// biome-ignore format: a table
export const enum Kind {
  // Constants.
  String,        // the index of its text, or 0 if that is to be read from the source
  Number,        // likewise
  True,
  False,
  Null,

  Array,         // List, count
  // The next three, and Local, go on in their last part.
  Parens,        // inner
  Conditional,   // condition, consequent, alternative
  Assert,        // condition, message, rest
  Unary,         // operand, operator
  Error,         // message
  Import,        // the file's String, an index into IMPORT_KINDS

  // Pieces of other nodes.
  Argument,      // Name, Value; a positional argument is just its expression
  Parameter,     // Name, default, Level, Slot
  Bind,          // Name, Value, Level, Slot
  For,           // Name, array, Level, Slot
  If,            // condition

  // Links: what begins with another expression.
  Binary,        // Target, right, operator
  Call,          // Target, arguments, count
  Index,         // Target, index
  Slice,         // Target, from, to, step
  /** `target.name`. From here on stands what concerns the resolver. */
  Member,        // Target, word

  Variable,      // Name, Binding
  Self,          // _, Binding
  Dollar,        // _, Binding
  SuperMember,   // Name, Binding
  SuperIndex,    // index, Binding
  InSuper,       // index, Binding

  // An object's members.
  Field,         // Name, Value, Key; no Name unless it is known, and no Key if it is a bare word
  ObjectLocal,   // Name, Value, Level, Slot
  Assertion,     // condition, message

  // Scopes.
  Object,        // List, count of fields, Level, From
  Function,      // List, Body, the offset of its `(`, From
  Local,         // List, Body, _, From
  Comprehension, // List, Body, _, From
}

export const IMPORT_KINDS = ['Import', 'ImportStr', 'ImportBin'] as const;

export const enum Flag {
  // Of a string. The lowest bits are its StringStyle.
  Style = 7,
  HasEscapes = 8,

  // Of a field. The first two are its Visibility.
  Hidden = 1 << 4,
  ForcedVisible = 1 << 5,
  PlusSuper = 1 << 6,
  Computed = 1 << 7,
  /** Its value depends on the object that it is read from: on `self`, `super`, `$` or an object local. */
  Bound = 1 << 8,
  /** Of a field or a local that is written `name(parameters)`, and of its function. */
  Method = 1 << 9,

  // Of what declares a variable.
  Used = 1 << 10,
  /** Its own value, or that of an earlier local of the same group, refers to it. */
  Recursive = 1 << 11,

  // Of an object.
  NeedsFrame = 1 << 12,
  ReadsSuper = 1 << 13,
  HasLocals = 1 << 14,
  /** Also of the comprehension itself. */
  ObjectComprehension = 1 << 15,

  // Of a call.
  TailStrict = 1 << 16,
  HasNames = 1 << 17,

  /** Of the `+` that `left { ... }` stands for. */
  Implicit = 1 << 18,
  /** Of an assertion whose condition raises the error by itself. */
  Desugared = 1 << 19,
}

/** `:`, `::` and `:::`. */
export const enum Visibility {
  Inherit = 0,
  Hidden = 1 << 4,
  Visible = 1 << 5,
}

export class Tree {
  readonly source: Source;
  readonly cells: Int32Array;
  readonly words: Words;
  readonly root: NodeIndex;
  private readonly texts: readonly string[];

  constructor(source: Source, cells: Int32Array, words: Words, texts: readonly string[]) {
    this.source = source;
    this.cells = cells;
    this.words = words;
    this.root = cells.length - Cell.Count;
    this.texts = texts;
  }

  span(node: NodeIndex): Span {
    return { start: this.cells[node + Cell.Start], end: this.cells[node + Cell.End] };
  }

  name(node: NodeIndex): string {
    return this.words.text(this.cells[node + Cell.Name]);
  }

  /** The nodes of a list. */
  list(first: NodeIndex): NodeIndex[] {
    const nodes: NodeIndex[] = [];
    for (let node = first; node !== 0; node = this.cells[node + Cell.Next]) nodes.push(node);
    return nodes;
  }

  /** What a string literal stands for. */
  string(node: NodeIndex): string {
    const { cells } = this;
    const index = cells[node + Cell.First];
    if (index !== 0) return this.texts[index];
    const flags = cells[node + Cell.Flags];
    const written = stringContent(
      this.source.text,
      cells[node + Cell.Start],
      cells[node + Cell.End],
      flags & Flag.Style,
    );
    return flags & Flag.HasEscapes ? (resolveEscapes(written) as string) : written;
  }

  /** A number literal as it was written. */
  digits(node: NodeIndex): string {
    const { cells } = this;
    const index = cells[node + Cell.First];
    return index !== 0 ? this.texts[index] : this.source.text.slice(cells[node + Cell.Start], cells[node + Cell.End]);
  }
}
