// The words seen so far, by hash. A known word needs no new string and says whether it is a keyword, and equal names
// get one identity, which makes every later comparison and lookup cheap.

import { KEYWORDS } from './tokens.ts';

const SLOT_MASK = 16383;
const MOST_WORDS = 8192;
const MOST_BYTES = 1 << 17;

/** The words by number. The keywords come first, in order, from 1 on. */
export const words: string[] = [''];
/** Open addressing; 0 is a free slot. */
const slots = new Uint16Array(SLOT_MASK + 1);
/** Word n is spelt from `ends[n - 1]` to `ends[n]`. */
const spellings = new Uint8Array(MOST_BYTES);
const ends = new Int32Array(MOST_WORDS + 1);

/** The number of the word from `start` to `end`, good until the next call; or 0 if it is too long to keep. */
export function wordNumber(bytes: Uint8Array, start: number, end: number): number {
  let slot = 0;
  for (let at = start; at < end; at++) slot = (slot * 31 + bytes[at]) & SLOT_MASK;
  for (let number = slots[slot]; number !== 0; number = slots[slot]) {
    const offset = ends[number - 1] - start;
    if (ends[number] === offset + end) {
      let at = start;
      while (at < end && spellings[offset + at] === bytes[at]) at++;
      if (at === end) return number;
    }
    slot = (slot + 1) & SLOT_MASK;
  }
  return addWord(bytes, start, end, slot);
}

function addWord(bytes: Uint8Array, start: number, end: number, slot: number): number {
  const number = words.length;
  const from = ends[number - 1];
  if (end - start > 256) return 0;
  if (number > MOST_WORDS || from + end - start > MOST_BYTES) {
    startAfresh();
    return wordNumber(bytes, start, end);
  }
  const spelling = bytes.subarray(start, end);
  spellings.set(spelling, from);
  ends[number] = from + end - start;
  slots[slot] = number;
  // Not a slice of the text: V8 compares a slice slowly, and it would keep the whole text alive.
  words.push(Reflect.apply(String.fromCharCode, null, spelling));
  return number;
}

function startAfresh(): void {
  words.length = 1;
  slots.fill(0);
  const bytes = new TextEncoder().encode(KEYWORDS.join(''));
  let start = 0;
  for (const keyword of KEYWORDS) {
    words[wordNumber(bytes, start, start + keyword.length)] = keyword;
    start += keyword.length;
  }
}

startAfresh();
