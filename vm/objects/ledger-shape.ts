// The shape of an object with very many layers, as a fold makes. A chain would cost each step time in proportion to
// all the steps before it. Here the objects of a fold share one ledger, which grows in place at either end and lists
// each name's definitions by position, and an object's shape is only a range of positions.

import { Visibility } from '../../compiler/syntax/tree.ts';
import { sortStrings } from '../values/strings.ts';
import { type JsonnetObject, ObjectFlag } from '../values/values.ts';
import type { Layer } from './layer.ts';
import { addAssertions, Definition, Listing, type Shape } from './shape.ts';

const positionOf = (definition: Definition): number => definition.place as number;

/** Definitions by name. Each list runs outwards from position 0, so that either end grows by a push. */
class Index {
  private readonly upward = new Map<string, Definition[]>();
  private readonly downward = new Map<string, Definition[]>();

  add(name: string, definition: Definition): void {
    const side = positionOf(definition) >= 0 ? this.upward : this.downward;
    const list = side.get(name);
    if (list === undefined) side.set(name, [definition]);
    else list.push(definition);
  }

  /** The highest definition from `low` up to, but not at, `high`. */
  find(name: string, low: number, high: number): Definition | null {
    let found: Definition | undefined;
    const upward = this.upward.get(name);
    if (upward !== undefined && positionOf(upward[0]) < high) found = upward[countInside(upward, high, true) - 1];
    else {
      const downward = this.downward.get(name);
      found = downward?.[countInside(downward, high, false)];
    }
    return found !== undefined && positionOf(found) >= low ? found : null;
  }
}

/** How many of a list's definitions lie on the same side of `boundary` as its start. */
function countInside(list: Definition[], boundary: number, upward: boolean): number {
  let low = 0;
  for (let high = list.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (positionOf(list[middle]) < boundary === upward) low = middle + 1;
    else high = middle;
  }
  return low;
}

class Ledger {
  low = 0;
  high = 0;
  slotCount = 0;
  /** In the order in which they were added. */
  readonly leaves: JsonnetObject[] = [];
  /** By distance from position 0. */
  readonly upward: JsonnetObject[] = [];
  readonly downward: JsonnetObject[] = [];
  readonly definitions = new Index();
  /** Those with `::` or `:::`. */
  readonly deciders = new Index();
  readonly assertions: Definition[] = [];

  leafAt(position: number): JsonnetObject {
    return position >= 0 ? this.upward[position] : this.downward[~position];
  }

  add(leaf: JsonnetObject, onTop: boolean): void {
    const layer = leaf.layer as Layer;
    const position = onTop ? this.high++ : --this.low;
    const number = this.leaves.push(leaf) - 1;
    (onTop ? this.upward : this.downward).push(leaf);
    layer.names.forEach((name, index) => {
      if (name === null) return;
      const definition = new Definition(layer, index, number, this.slotCount, position);
      this.definitions.add(name, definition);
      if (definition.visibility !== Visibility.Inherit) this.deciders.add(name, definition);
    });
    if (layer.flags & ObjectFlag.HasAssertions) {
      addAssertions(this.assertions, layer, number, this.slotCount, position);
    }
    this.slotCount += layer.slotCount;
  }
}

export class LedgerShape implements Shape {
  readonly slotCount = Number.POSITIVE_INFINITY;
  private readonly ledger: Ledger;
  private readonly low: number;
  private readonly high: number;
  /** Kept up from step to step, so that `std.length` needs no listing. Unknown, and never asked, for a `super`. */
  private readonly count: number;
  private listings: (Listing | undefined)[] | null = null;

  private constructor(ledger: Ledger, low: number, high: number, count: number) {
    this.ledger = ledger;
    this.low = low;
    this.high = high;
    this.count = count;
  }

  static of(leaves: readonly JsonnetObject[]): LedgerShape {
    return new LedgerShape(new Ledger(), 0, 0, 0).extend(leaves, true);
  }

  /** The array that definitions index. It belongs to the ledger, and holds other objects' leaves too. */
  sharedLeaves(): JsonnetObject[] {
    return this.ledger.leaves;
  }

  layerCount(): number {
    return this.high - this.low;
  }

  /** Bottom first. */
  ownLeaves(): JsonnetObject[] {
    return Array.from({ length: this.layerCount() }, (_, index) => this.ledger.leafAt(this.low + index));
  }

  /** Adds leaves, given bottom first. If another object has taken the place, this one moves to a ledger of its own. */
  extend(leaves: readonly JsonnetObject[], onTop: boolean): LedgerShape {
    const { ledger } = this;
    if (onTop ? this.high < ledger.high : this.low > ledger.low) {
      return LedgerShape.of(this.ownLeaves()).extend(leaves, onTop);
    }
    let shape: LedgerShape = this;
    for (let index = 0; index < leaves.length; index++) {
      shape = shape.extendByOne(leaves[onTop ? index : leaves.length - 1 - index], onTop);
    }
    return shape;
  }

  find(name: string): Definition | null {
    return this.ledger.definitions.find(name, this.low, this.high);
  }

  below(definition: Definition): Shape | null {
    return positionOf(definition) === this.low
      ? null
      : new LedgerShape(this.ledger, this.low, positionOf(definition), -1);
  }

  overridden(definition: Definition): Definition | null {
    const name = definition.layer.names[definition.index] as string;
    return this.ledger.definitions.find(name, this.low, positionOf(definition));
  }

  has(name: string, includeHidden: boolean): boolean {
    return includeHidden ? this.find(name) !== null : this.shows(name, this.low, this.high);
  }

  listing(includeHidden: boolean): Listing {
    this.listings ??= [];
    const which = includeHidden ? 1 : 0;
    this.listings[which] ??= this.list(includeHidden);
    return this.listings[which];
  }

  visibleCount(): number {
    return this.count;
  }

  assertions(): readonly Definition[] {
    return this.ledger.assertions
      .filter((assertion) => positionOf(assertion) >= this.low && positionOf(assertion) < this.high)
      .sort((first, second) => positionOf(second) - positionOf(first));
  }

  private extendByOne(leaf: JsonnetObject, onTop: boolean): LedgerShape {
    this.ledger.add(leaf, onTop);
    const low = onTop ? this.low : this.low - 1;
    const high = onTop ? this.high + 1 : this.high;
    let count = this.count;
    for (const name of (leaf.layer as Layer).names) {
      if (name !== null) count += Number(this.shows(name, low, high)) - Number(this.shows(name, this.low, this.high));
    }
    return new LedgerShape(this.ledger, low, high, count);
  }

  private shows(name: string, low: number, high: number): boolean {
    const { definitions, deciders } = this.ledger;
    return (
      definitions.find(name, low, high) !== null && deciders.find(name, low, high)?.visibility !== Visibility.Hidden
    );
  }

  private list(includeHidden: boolean): Listing {
    const distinct = new Set<string>();
    for (let position = this.low; position < this.high; position++) {
      for (const name of (this.ledger.leafAt(position).layer as Layer).names) if (name !== null) distinct.add(name);
    }
    const names = sortStrings([...distinct].filter((name) => includeHidden || this.has(name, false)));
    const definitions = names.map((name) => this.find(name) as Definition);
    return new Listing(names, definitions);
  }
}
