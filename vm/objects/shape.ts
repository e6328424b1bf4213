import { type Block, type Constant, Form, type ObjectTemplate } from '../../compiler/bytecode/block.ts';
import { Flag, type Visibility } from '../../compiler/syntax/tree.ts';
import type { List } from '../values/values.ts';
import { type Layer, LayerKind } from './layer.ts';

/** Which layers an object has, and so where each name leads. It holds no values; small objects share one. */
export interface Shape {
  /** The length of a new memo. */
  readonly slotCount: number;
  /** The topmost definition of a name. */
  find(name: string): Definition | null;
  /** What `super` means to a definition: the shape of the layers beneath its own, if there are any. */
  below(definition: Definition): Shape | null;
  /** The definition that a `+:` adds to. */
  overridden(definition: Definition): Definition | null;
  has(name: string, includeHidden: boolean): boolean;
  listing(includeHidden: boolean): Listing;
  /** The names of the listing. */
  names(includeHidden: boolean): List;
  visibleCount(): number;
  /** The assertion to check first, or after one that has passed, as a nameless definition. Upper layers come first. */
  nextAssertion(passed: Definition | null): Definition | null;
}

/** One layer's field, at its place in a shape. */
export class Definition {
  readonly layer: Layer;
  /** Which of the layer's fields it is. That is also its slot in the leaf's own memo. */
  readonly index: number;
  /** How many of the object's layers lie beneath its own. */
  readonly leaf: number;
  /** Where the layer's slots begin in the object's memo, and the field's own slot there. */
  readonly firstSlot: number;
  readonly slot: number;
  readonly visibility: Visibility;
  readonly plusSuper: boolean;
  readonly bound: boolean;
  /** The field's value, if it is a literal that adds to nothing. Such a field needs neither code nor memo. */
  readonly constant: Constant | undefined;
  /** Its code, once it has been needed. */
  block: Block | null;
  /** For the shape's use: what locates the layer. */
  readonly place: unknown;
  /** Likewise: what `overridden` found, or the next assertion. */
  next: Definition | null | undefined = undefined;

  /** An index of -1 makes an assertion. */
  constructor(layer: Layer, index: number, leaf: number, firstSlot: number, place: unknown, block: Block | null) {
    const { template } = layer;
    const flags = index < 0 ? 0 : layer.flagsOf(index);
    this.layer = layer;
    this.index = index;
    this.leaf = leaf;
    this.firstSlot = firstSlot;
    this.slot = firstSlot + index;
    this.visibility = flags & (Flag.Hidden | Flag.ForcedVisible);
    this.plusSuper = (flags & Flag.PlusSuper) !== 0;
    this.bound = (flags & Flag.Bound) !== 0;
    if (template === null || index < 0 || flags & Flag.PlusSuper) this.constant = undefined;
    else if (block === null) this.constant = template.constantAt(layer.kind === LayerKind.Literal ? index : 0);
    else this.constant = block.form === Form.Constant ? (block.payload as Constant) : undefined;
    this.block = block;
    this.place = place;
  }
}

/** The first of a layer's assertions. Each has the `next`, and the last has `rest`. */
export function assertionsOf(
  layer: Layer,
  leaf: number,
  firstSlot: number,
  place: unknown,
  rest: Definition | null,
): Definition | null {
  const blocks = (layer.template as ObjectTemplate).assertions();
  let first = rest;
  for (let index = blocks.length - 1; index >= 0; index--) {
    const assertion = new Definition(layer, -1, leaf, firstSlot, place, blocks[index]);
    assertion.next = first;
    first = assertion;
  }
  return first;
}

/** A shape's fields in output order, with what is derived from that order. */
export class Listing {
  readonly names: string[];
  readonly definitions: Definition[];
  /** The names as an array, once `std` has been asked for it. */
  list: List | null = null;
  /** See output/packed-keys.ts. */
  timesWritten = 0;
  packedKeys: Int32Array | null = null;

  constructor(names: string[], definitions: Definition[]) {
    this.names = names;
    this.definitions = definitions;
  }
}
