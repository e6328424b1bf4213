// The values of the language. Null, booleans, numbers and strings are JavaScript's own, unboxed.

import type { Block } from '../../compiler/bytecode/block.ts';
import type { Layer } from '../objects/layer.ts';
import type { Shape } from '../objects/shape.ts';
import { fail } from './failure.ts';
import { LongString } from './long-string.ts';

export type Text = string | LongString;
export type Value = null | boolean | number | Text | List | JsonnetObject | Closure;
/** What a variable or an array holds: a value, or the promise of one. */
export type Lazy = Value | Thunk;
/** See compiler/analysis/slots.ts. */
export type Frame = unknown[];

export class Thunk {
  value: Value | undefined = undefined;
  readonly block: Block;
  /** Dropped once the value is known, so that a thunk keeps nothing else alive. */
  frame: Frame | null;

  constructor(block: Block, frame: Frame | null) {
    this.block = block;
    this.frame = frame;
  }
}

export class Closure {
  readonly block: Block;
  /** What becomes slot 0 of each call's frame. */
  readonly outer: unknown;

  constructor(block: Block, outer: unknown) {
    this.block = block;
    this.outer = outer;
  }
}

/** An array: a window on a buffer that others may share, or a rope. Only lists.ts may touch `items` and `start`. */
export class List {
  readonly items: Lazy[];
  readonly start: number;
  readonly length: number;

  constructor(items: Lazy[], start: number, length: number) {
    this.items = items;
    this.start = start;
    this.length = length;
  }

  at(index: number): Lazy {
    return this.items[this.start + index];
  }
}

export const enum ObjectFlag {
  /** Nothing has been read yet: the shape may be unknown, and the assertions have not run. */
  Unopened = 1,
  // What any of the layers does. A sum has the flags of both operands.
  HasAssertions = 2,
  ReadsSuper = 4,
  HasRemovals = 8,
  HasFields = 16,
  /** With `::` or `:::`. */
  SetsVisibility = 32,
  /** It is more than visible values that depend on nothing. */
  NotData = 64,
  /** Of a sum: it gets a `LargeShape`. Of a leaf: its sums do. */
  Large = 128,
  /** Of a leaf: see objects/captures.ts. */
  Trimmed = 256,
  /** It is the longer operand of a long sum. This flag alone is not passed on. */
  Extended = 512,
}

/**
 * A leaf, which is one layer with the frame that it closes over, or a sum of two objects. A sum costs one allocation:
 * it learns its shape and its leaves only if it is read (see objects/arrange.ts).
 */
export class JsonnetObject {
  flags: number;
  shape: Shape | null = null;
  /** Computed fields and the layers' frames, at the slots that the shape gives out. */
  memo: unknown[] | null;
  /** Of a leaf. */
  readonly layer: Layer | null;
  /** Of a leaf, what its layer's kind says. Of a small sum, its leaves. */
  contents: unknown[] | null;
  /** Not kept for a large sum, whose shape knows. */
  readonly layerCount: number;

  constructor(flags: number, layer: Layer | null, contents: unknown, memo: unknown, layerCount: number) {
    this.flags = flags;
    this.memo = memo as unknown[] | null;
    this.layer = layer;
    this.contents = contents as unknown[] | null;
    this.layerCount = layerCount;
  }
}

/** A sum that has no shape yet keeps its left and right operand in the fields that it does not need until then. */
export interface Operands {
  readonly contents: JsonnetObject;
  readonly memo: JsonnetObject;
}

export type TypeName = 'null' | 'boolean' | 'number' | 'string' | 'array' | 'object' | 'function';

export function typeName(value: Value): TypeName {
  if (typeof value !== 'object') return typeof value as 'boolean' | 'number' | 'string';
  if (value === null) return 'null';
  if (value instanceof JsonnetObject) return 'object';
  if (value instanceof List) return 'array';
  return value instanceof Closure ? 'function' : 'string';
}

export function isText(value: Value): value is Text {
  return typeof value === 'string' || value instanceof LongString;
}

export function wrongType(value: Value, expected?: TypeName): never {
  return fail(`Unexpected type ${typeName(value)}${expected === undefined ? '' : `, expected ${expected}`}`);
}

export function asBoolean(value: Value): boolean {
  return typeof value === 'boolean' ? value : wrongType(value, 'boolean');
}

export function asNumber(value: Value): number {
  return typeof value === 'number' ? value : wrongType(value, 'number');
}

export function asString(value: Value): string {
  if (typeof value === 'string') return value;
  return value instanceof LongString ? value.toString() : wrongType(value, 'string');
}

/** Like `asString`, for code that can spare a long string from being joined up. */
export function asText(value: Value): Text {
  return isText(value) ? value : wrongType(value, 'string');
}

export function asList(value: Value): List {
  return value instanceof List ? value : wrongType(value, 'array');
}

export function asObject(value: Value): JsonnetObject {
  return value instanceof JsonnetObject ? value : wrongType(value, 'object');
}

export function asClosure(value: Value): Closure {
  return value instanceof Closure ? value : wrongType(value, 'function');
}
