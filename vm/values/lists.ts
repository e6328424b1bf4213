// Arrays share structure. A slice is a window on its buffer, and `+` writes past the end of its left operand's buffer,
// so the usual fold costs only what it adds. No window ever sees a change: a place is written once. Where there is no
// room, because the array grows at the front or has been extended in another way, long arrays are joined in a rope.
// The long arrays that builtins derive are views, which store no elements.

import { fail } from './failure.ts';
import { burn } from './fuel.ts';
import { balanced, heightOf, Rope } from './rope.ts';
import { type Lazy, List } from './values.ts';
import { NO_ITEMS, View } from './view.ts';

/** Shorter arrays are copied, which is as quick and keeps no large buffer alive. */
const WORTH_SHARING = 32;
/** A slice up to this length is copied too, if it would keep a much larger buffer alive. */
const QUICK_TO_COPY = 512;
/** Shorter arrays are copied sooner than joined in a rope, which is slower to read. */
const WORTH_A_ROPE = 128;
/** Among many arrays that are joined, a shorter one is copied. */
const WORTH_A_PIECE = 256;
/** V8 can hold not quite twice this, and ends the process rather than refuse. */
const LONGEST_ARRAY = 2 ** 26;

export function checkArrayLength(count: number): void {
  if (count > LONGEST_ARRAY) fail(`An array of ${count} elements is too long: the limit is ${LONGEST_ARRAY}.`);
}

export function listOf(items: Lazy[]): List {
  burn(items.length >> 4);
  return new List(items, 0, items.length);
}

const hasBuffer = (list: List): boolean => list.items !== NO_ITEMS;

/** A copy of the elements. */
export function itemsOf(list: List): Lazy[] {
  if (hasBuffer(list)) return list.items.slice(list.start, list.start + list.length);
  const items = new Array<Lazy>(list.length);
  for (let index = 0; index < items.length; index++) items[index] = list.at(index);
  return items;
}

function pushAll(target: Lazy[], list: List): void {
  checkArrayLength(target.length + list.length);
  const { items, start, length } = list;
  if (items === NO_ITEMS) for (let index = 0; index < length; index++) target.push(list.at(index));
  else for (let index = start; index < start + length; index++) target.push(items[index]);
}

/** Joins many arrays. It copies the short ones and shares the long. */
export class ListBuilder {
  private joined: List | null = null;
  private items: Lazy[] = [];

  add(list: List): void {
    if (list.length < WORTH_A_PIECE) {
      burn(list.length >> 4);
      pushAll(this.items, list);
    } else {
      this.joined = concatenateLists(this.finish(), list);
      this.items = [];
    }
  }

  finish(): List {
    const rest = new List(this.items, 0, this.items.length);
    return this.joined === null ? rest : concatenateLists(this.joined, rest);
  }
}

/** All or nearly all of an array's first elements, as a range of a store that related arrays have in common. */
export interface Stem {
  readonly store: object;
  readonly start: number;
  readonly length: number;
}

export function stemOf(list: List): Stem {
  let stem = list;
  while (stem instanceof Rope && stem.right.length < WORTH_A_ROPE) stem = stem.left;
  return { store: hasBuffer(stem) ? stem.items : stem, start: stem.start, length: stem.length };
}

export function sliceList(list: List, from: number, to: number): List {
  if (list instanceof Rope) return sliceRope(list, from, to);
  if (list instanceof View) {
    const part = list.pick(from, 1, to - from);
    return part.length < WORTH_A_ROPE ? listOf(itemsOf(part)) : part;
  }
  const { items, start } = list;
  const length = to - from;
  const isCopied = length < WORTH_SHARING || (length <= QUICK_TO_COPY && 4 * length < items.length);
  return isCopied ? listOf(items.slice(start + from, start + to)) : new List(items, start + from, length);
}

function sliceRope(rope: Rope, from: number, to: number): List {
  if (to - from === rope.length) return rope;
  const { left, right } = rope;
  if (to <= left.length) return sliceList(left, from, to);
  if (from >= left.length) return sliceList(right, from - left.length, to - left.length);
  return concatenateLists(sliceList(left, from, left.length), sliceList(right, 0, to - left.length));
}

export function concatenateLists(left: List, right: List): List {
  if (right.length === 0) return left;
  if (left.length === 0) return right;
  const length = left.length + right.length;
  if (length >= WORTH_SHARING) {
    checkArrayLength(length);
    if (left instanceof Rope || right instanceof Rope) return joinRopes(left, right);
    const isShort = right.length < WORTH_A_ROPE;
    if (isShort && hasBuffer(left) && append(left, right)) return new List(left.items, left.start, length);
    if (length >= WORTH_A_ROPE) return new Rope(left, right);
  }
  const items = new Array<Lazy>(length);
  for (let index = 0; index < left.length; index++) items[index] = left.at(index);
  for (let index = 0; index < right.length; index++) items[left.length + index] = right.at(index);
  return new List(items, 0, length);
}

/** Goes down the taller side. A short array goes all the way down, to become part of the piece at the edge. */
function joinRopes(left: List, right: List): List {
  const lean = heightOf(left) - heightOf(right);
  if (left instanceof Rope && (lean > 1 || right.length < WORTH_SHARING)) {
    return balanced(left.left, concatenateLists(left.right, right));
  }
  if (right instanceof Rope && (lean < -1 || left.length < WORTH_SHARING)) {
    return balanced(concatenateLists(left, right.left), right.right);
  }
  return new Rope(left, right);
}

/** Puts the elements of `added` after those of `list` in its buffer, unless a place holds something else already. */
function append({ items, start, length }: List, added: List): boolean {
  // A queue moves on to a new buffer, or it would keep all that it has ever held.
  if (start > length) return false;
  const end = start + length;
  for (let index = 0; index < added.length; index++) {
    if (end + index === items.length) items.push(added.at(index));
    else if (!Object.is(items[end + index], added.at(index))) return false;
  }
  return true;
}
