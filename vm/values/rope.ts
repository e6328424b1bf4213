// A long array as a balanced tree of pieces: it is joined, sliced and indexed in logarithmic time. See lists.ts.

import { type Lazy, List } from './values.ts';

const NO_ITEMS: Lazy[] = [];

export class Rope extends List {
  readonly left: List;
  readonly right: List;
  readonly height: number;

  constructor(left: List, right: List) {
    super(NO_ITEMS, 0, left.length + right.length);
    this.left = left;
    this.right = right;
    this.height = Math.max(heightOf(left), heightOf(right)) + 1;
  }

  override at(index: number): Lazy {
    let piece: List = this;
    let offset = index;
    while (piece instanceof Rope) {
      const { left, right }: Rope = piece;
      piece = offset < left.length ? left : right;
      if (offset >= left.length) offset -= left.length;
    }
    return piece.at(offset);
  }
}

export function heightOf(list: List): number {
  return list instanceof Rope ? list.height : 0;
}

/** Joins two arrays whose heights differ by two at most, rotating as an AVL tree does. */
export function balanced(left: List, right: List): Rope {
  const lean = heightOf(left) - heightOf(right);
  if (lean > 1) {
    const { left: outer, right: inner } = left as Rope;
    if (!(inner instanceof Rope) || inner.height <= heightOf(outer)) return new Rope(outer, new Rope(inner, right));
    return new Rope(new Rope(outer, inner.left), new Rope(inner.right, right));
  }
  if (lean < -1) {
    const { left: inner, right: outer } = right as Rope;
    if (!(inner instanceof Rope) || inner.height <= heightOf(outer)) return new Rope(new Rope(left, inner), outer);
    return new Rope(new Rope(left, inner.left), new Rope(inner.right, outer));
  }
  return new Rope(left, right);
}
