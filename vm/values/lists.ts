// Arrays share structure. A slice is a window on its buffer, and `+` writes past the end of its left operand's buffer,
// so the usual fold costs only what it adds. No window ever sees a change: a place is written once. Where there is no
// room, because the array grows at the front or has been extended in another way, long arrays are joined in a rope.

import { fail } from './failure.ts';
import { burn } from './fuel.ts';
import { balanced, heightOf, Rope } from './rope.ts';
import { type Lazy, List } from './values.ts';

/** Shorter arrays are copied, which is as quick and keeps no large buffer alive. */
const WORTH_SHARING = 32;
/** Shorter arrays are copied sooner than joined in a rope, which is slower to read. */
const WORTH_A_ROPE = 128;
/** V8 can hold not quite twice this, and ends the process rather than refuse. */
const LONGEST_ARRAY = 2 ** 26;

export function checkArrayLength(count: number): void {
  if (count > LONGEST_ARRAY) fail(`An array of ${count} elements is too long: the limit is ${LONGEST_ARRAY}.`);
}

export function listOf(items: Lazy[]): List {
  burn(items.length >> 4);
  return new List(items, 0, items.length);
}

/** A copy of the elements. */
export function itemsOf(list: List): Lazy[] {
  if (!(list instanceof Rope)) return list.items.slice(list.start, list.start + list.length);
  const items: Lazy[] = [];
  pushAll(items, list);
  return items;
}

export function pushAll(target: Lazy[], list: List): void {
  checkArrayLength(target.length + list.length);
  if (list instanceof Rope) {
    pushAll(target, list.left);
    pushAll(target, list.right);
    return;
  }
  const { items, start, length } = list;
  for (let index = start; index < start + length; index++) target.push(items[index]);
}

export function sliceList(list: List, from: number, to: number): List {
  if (list instanceof Rope) return sliceRope(list, from, to);
  const { items, start } = list;
  if (to - from < WORTH_SHARING) return listOf(items.slice(start + from, start + to));
  return new List(items, start + from, to - from);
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
    if (isShort && append(left, right)) return new List(left.items, left.start, length);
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
  const end = start + length;
  for (let index = 0; index < added.length; index++) {
    if (end + index === items.length) items.push(added.at(index));
    else if (!Object.is(items[end + index], added.at(index))) return false;
  }
  return true;
}
