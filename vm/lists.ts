// Arrays share buffers. A slice is a window, and `+` writes into the free room beside its longer operand, so growing
// an array at either end costs only what is added. No window ever sees a change: a place is written once.

import { burn } from './fuel.ts';
import { type Lazy, List } from './values.ts';

/** Shorter arrays are copied, which is as quick and keeps no large buffer alive. */
const WORTH_SHARING = 32;

export function listOf(items: Lazy[]): List {
  burn(items.length >> 4);
  return new List(items, 0, items.length);
}

/** A copy of the elements. */
export function itemsOf({ items, start, length }: List): Lazy[] {
  return items.slice(start, start + length);
}

export function pushAll(target: Lazy[], { items, start, length }: List): void {
  for (let index = start; index < start + length; index++) target.push(items[index]);
}

export function sliceList({ items, start }: List, from: number, to: number): List {
  if (to - from < WORTH_SHARING) return listOf(items.slice(start + from, start + to));
  return new List(items, start + from, to - from);
}

export function concatenateLists(left: List, right: List): List {
  if (right.length === 0) return left;
  if (left.length === 0) return right;
  const length = left.length + right.length;
  let headroom = 0;
  if (length >= WORTH_SHARING) {
    if (left.length >= right.length) {
      if (place(right, left.items, left.start + left.length)) return new List(left.items, left.start, length);
    } else {
      const start = right.start - left.length;
      if (start >= 0 && place(left, right.items, start)) return new List(right.items, start, length);
      headroom = length;
    }
  }
  burn(length >> 4);
  const items = new Array<Lazy>(headroom + length);
  copy(left, items, headroom);
  copy(right, items, headroom + left.length);
  return new List(items, headroom, length);
}

/** Puts the elements of `list` at `at`, unless a place holds something else already. */
function place(list: List, buffer: Lazy[], at: number): boolean {
  for (let index = 0; index < list.length && at + index < buffer.length; index++) {
    const present = buffer[at + index];
    if (present !== undefined && !Object.is(present, list.at(index))) return false;
  }
  copy(list, buffer, at);
  return true;
}

function copy({ items, start, length }: List, buffer: Lazy[], at: number): void {
  for (let index = 0; index < length; index++) buffer[at + index] = items[start + index];
}
