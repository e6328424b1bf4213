// The order in which fields were written: lower layers first, and an overridden field keeps its place.

import { type Definition, Listing, type Shape } from './shape.ts';

const listings = new WeakMap<Shape, Listing>();

/** The visible fields. */
export function inSourceOrder(shape: Shape): Listing {
  let listing = listings.get(shape);
  if (listing === undefined) {
    const { names, definitions } = shape.listing(false);
    const firsts = definitions.map((definition) => definitionsFrom(shape, definition).at(-1) as Definition);
    const order = [...names.keys()].sort(
      (one, other) => heightOf(firsts[one]) - heightOf(firsts[other]) || firsts[one].index - firsts[other].index,
    );
    listing = new Listing(
      order.map((index) => names[index]),
      order.map((index) => definitions[index]),
    );
    listings.set(shape, listing);
  }
  return listing;
}

/** A definition and all those beneath it. */
export function definitionsFrom(shape: Shape, top: Definition | null): Definition[] {
  const definitions: Definition[] = [];
  for (let next = top; next !== null; next = shape.overridden(next)) definitions.push(next);
  return definitions;
}

/** A ledger numbers its leaves as they arrive, at either end, and keeps their positions as places. */
function heightOf({ place, leaf }: Definition): number {
  return typeof place === 'number' ? place : leaf;
}
