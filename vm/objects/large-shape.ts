import { itemsOf } from '../values/lists.ts';
import { asString, type JsonnetObject, type List, ObjectFlag, type Text } from '../values/values.ts';
import { countFields, listedNames, sortedList, sortedNames } from './census.ts';
import type { Composition } from './composition.ts';
import { type Layer, LayerKind } from './layer.ts';
import { leafAt, searchAssertions } from './layer-rope.ts';
import { findReadable, isListed } from './removals.ts';
import { assertionsOf, Definition, Listing, type Shape } from './shape.ts';

/** An object's memo has slots only for the layers that are looked at, in the order in which they are. */
class Slots {
  private readonly byPosition = new Map<number, number>();
  private count = 0;

  firstOf(layer: Layer, position: number): number {
    let first = this.byPosition.get(position);
    if (first === undefined) {
      first = this.count;
      this.count += layer.slotCount;
      this.byPosition.set(position, first);
    }
    return first;
  }
}

/**
 * The shape of one large object, or of its lower layers. Nothing that it does takes time or memory in proportion to
 * the object, except a listing. A definition is made anew whenever it is found, and has its leaf for a `place`.
 */
export class LargeShape implements Shape {
  readonly composition: Composition;
  /** How many of the layers belong to it. */
  private readonly limit: number;
  private slots: Slots | null;
  private listings: (Listing | undefined)[] | null = null;

  constructor(composition: Composition, limit = composition.layers.layerCount, slots: Slots | null = null) {
    this.composition = composition;
    this.limit = limit;
    this.slots = slots;
  }

  get slotCount(): number {
    return 0;
  }

  find(name: string): Definition | null {
    return this.findBeneath(name, this.limit);
  }

  below({ leaf }: Definition): LargeShape | null {
    return leaf === 0 ? null : new LargeShape(this.composition, leaf, this.slots);
  }

  overridden({ layer, index, leaf }: Definition): Definition | null {
    return this.findBeneath(layer.names[index] as string, leaf);
  }

  has(name: string, includeHidden: boolean): boolean {
    return isListed(this.composition.layers, name, this.limit, includeHidden);
  }

  listing(includeHidden: boolean): Listing {
    this.listings ??= [];
    const which = includeHidden ? 1 : 0;
    this.listings[which] ??= this.list(includeHidden);
    return this.listings[which];
  }

  names(includeHidden: boolean): List {
    if (this.isWhole()) return sortedNames(this.composition, includeHidden);
    return sortedList(listedNames(this.composition.layers, this.limit, includeHidden));
  }

  visibleCount(): number {
    return this.isWhole() ? countFields(this.composition) : this.names(false).length;
  }

  nextAssertion(passed: Definition | null): Definition | null {
    if (passed !== null) {
      if (passed.next) return passed.next;
      // What does not depend on the object holds for all that have this leaf.
      if (!passed.layer.hasBoundAssertions()) (passed.place as JsonnetObject).flags &= ~ObjectFlag.HasAssertions;
    }
    const { layers } = this.composition;
    const position = searchAssertions(layers, passed === null ? this.limit : passed.leaf);
    if (position < 0) return null;
    const leaf = leafAt(layers, position);
    const layer = leaf.layer as Layer;
    return assertionsOf(layer, position, this.firstSlot(layer, position), leaf, null);
  }

  /** `leaf` is the one at `position`, and has the name. */
  definitionIn(leaf: JsonnetObject, position: number, name: string): Definition {
    const layer = leaf.layer as Layer;
    const index = layer.indexOf(name);
    const field = layer.kind === LayerKind.Literal ? index : 0;
    const block = layer.template === null ? null : layer.template.field(field);
    return new Definition(layer, index, position, this.firstSlot(layer, position), leaf, block);
  }

  private findBeneath(name: string, limit: number): Definition | null {
    const { layers } = this.composition;
    const position = findReadable(layers, name, limit);
    return position < 0 ? null : this.definitionIn(leafAt(layers, position), position, name);
  }

  private firstSlot(layer: Layer, position: number): number {
    this.slots ??= new Slots();
    return this.slots.firstOf(layer, position);
  }

  private isWhole(): boolean {
    return this.limit === this.composition.layers.layerCount;
  }

  private list(includeHidden: boolean): Listing {
    const names = (itemsOf(this.names(includeHidden)) as Text[]).map(asString);
    return new Listing(
      names,
      names.map((name) => this.find(name) as Definition),
    );
  }
}
