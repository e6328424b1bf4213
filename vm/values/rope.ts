// A long array as a balanced tree of pieces: it is joined, sliced and indexed in logarithmic time. See lists.ts.

import { type Lazy, List } from './values.ts';
import { NO_ITEMS, View } from './view.ts';

const NO_PIECE = new List(NO_ITEMS, 0, 0);

export class Rope extends List {
  readonly left: List;
  readonly right: List;
  readonly height: number;
  /** That of its deepest view. */
  readonly viewDepth: number;
  /** The same elements in reverse, if they have been asked for. */
  mirror: Rope | null = null;
  /** The piece that was read last, and where it begins. A walk goes down the tree once for each piece. */
  private recent = NO_PIECE;
  private recentStart = 0;

  constructor(left: List, right: List) {
    super(NO_ITEMS, 0, left.length + right.length);
    this.left = left;
    this.right = right;
    this.height = Math.max(heightOf(left), heightOf(right)) + 1;
    this.viewDepth = Math.max(viewDepthOf(left), viewDepthOf(right));
  }

  override at(index: number): Lazy {
    let offset = index - this.recentStart;
    if (offset >= 0 && offset < this.recent.length) return this.recent.at(offset);
    let piece: List = this;
    offset = index;
    while (piece instanceof Rope) {
      const { left, right }: Rope = piece;
      piece = offset < left.length ? left : right;
      if (offset >= left.length) offset -= left.length;
    }
    this.recent = piece;
    this.recentStart = index - offset;
    return piece.at(offset);
  }
}

export function heightOf(list: List): number {
  return list instanceof Rope ? list.height : 0;
}

export function viewDepthOf(list: List): number {
  return list instanceof Rope || list instanceof View ? list.viewDepth : 0;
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
