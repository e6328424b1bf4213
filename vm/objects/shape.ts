import type { Block, Constant, ObjectTemplate } from '../../compiler/bytecode/block.ts';
import { Flag, type Visibility } from '../../compiler/syntax/tree.ts';
import type { List } from '../values/values.ts';
import { type Layer, LayerKind } from './layer.ts';

/** Which layers an object has, and so where each name leads. It holds no values; many objects share one. */
export interface Shape {
  /** The length of an object's memo. */
  readonly slotCount: number;
  /** The topmost definition of a name. */
  find(name: string): Definition | null;
  /** What `super` means to a definition: the shape of the layers beneath its own, if there are any. */
  below(definition: Definition): Shape | null;
  /** The definition that a `+:` adds to. */
  overridden(definition: Definition): Definition | null;
  has(name: string, includeHidden: boolean): boolean;
  listing(includeHidden: boolean): Listing;
  visibleCount(): number;
  /** The layers' assertions as nameless definitions, topmost layer first. */
  assertions(): readonly Definition[];
}

/** One layer's field, at its place in a shape. */
export class Definition {
  readonly layer: Layer;
  /** Which of the layer's fields it is. That is also its slot in the leaf's own memo. */
  readonly index: number;
  /** Which of the object's leaves holds it. */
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
  block: Block | null = null;
  /** For the shape's use: what locates the layer. */
  readonly place: unknown;
  /** Likewise: what `overridden` found. */
  next: Definition | null | undefined = undefined;

  /** An index of -1 makes an assertion. */
  constructor(layer: Layer, index: number, leaf: number, firstSlot: number, place: unknown) {
    const { kind, template } = layer;
    const field = kind === LayerKind.Literal ? index : 0;
    const isWritten = template !== null && index >= 0;
    const flags = isWritten ? template.flagsOf(field) : kind === LayerKind.HiddenData ? Flag.Hidden : 0;
    this.layer = layer;
    this.index = index;
    this.leaf = leaf;
    this.firstSlot = firstSlot;
    this.slot = firstSlot + index;
    this.visibility = flags & (Flag.Hidden | Flag.ForcedVisible);
    this.plusSuper = (flags & Flag.PlusSuper) !== 0;
    this.bound = (flags & Flag.Bound) !== 0;
    this.constant = isWritten && !(flags & Flag.PlusSuper) ? template.constantAt(field) : undefined;
    this.place = place;
  }
}

export function addAssertions(list: Definition[], layer: Layer, leaf: number, firstSlot: number, place: unknown): void {
  for (const block of (layer.template as ObjectTemplate).assertions()) {
    const definition = new Definition(layer, -1, leaf, firstSlot, place);
    definition.block = block;
    list.push(definition);
  }
}

/** A shape's fields in output order, with what is derived from that order. */
export class Listing {
  readonly names: string[];
  readonly definitions: Definition[];
  /** The names as an array, once `std` has been asked for it. */
  list: List | null = null;

  constructor(names: string[], definitions: Definition[]) {
    this.names = names;
    this.definitions = definitions;
  }
}
