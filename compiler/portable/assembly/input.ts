// Takes the place of ../../syntax/input.ts.

import { WordTable } from '../../syntax/word-table.ts';
import { Uint8Array } from './built-ins.ts';

/** An eighth of the memory, up to 1 MiB. A longer text gives V8 the time to optimise the same code as JavaScript. */
const CAPACITY = min(memory.size() << 13, 1 << 20);
const VECTOR = 16;

export const bytes = new Uint8Array(CAPACITY);
export const wordTable = new WordTable();
export const hasGapListener = false;
export let textLength = 0;
export let isAscii = true;

export declare function hasSoundEscapes(start: i32, end: i32): bool;

export function openInput(length: i32, isPlain: bool): void {
  textLength = length;
  isAscii = isPlain;
}

export function find(character: i32, from: i32): i32 {
  const wanted = i8x16.splat(i8(character));
  for (let at = from; at < textLength; at += VECTOR) {
    const matches = i8x16.bitmask(i8x16.eq(v128.load(changetype<usize>(bytes) + at), wanted));
    if (matches === 0) continue;
    const found = at + ctz(matches);
    return found < textLength ? found : -1;
  }
  return -1;
}

export function reportGap(_start: i32, _end: i32): void {}

/** Such a name is rare, and leaves its file to JavaScript. */
export function wordOfContent(_start: i32, _end: i32, _style: i32): i32 {
  return unreachable();
}
