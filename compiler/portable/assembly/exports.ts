// What JavaScript sees of the module. An array is the address of its first element.

import { resolveNames } from '../../analysis/resolver.ts';
import { cells, clearNodes, nextNode } from '../../syntax/node-buffer.ts';
import { parseInput } from '../../syntax/parser.ts';
import { Cell } from '../../syntax/tree.ts';
import type { Int32Array, Uint8Array } from './built-ins.ts';
import { bytes, openInput, wordTable } from './input.ts';

export function input(): Uint8Array {
  return bytes;
}

export function inputCapacity(): i32 {
  return bytes.length;
}

/** Returns how many cells the tree has, or 0 if something is out of scope. Traps on any other fault. */
export function parseAndResolve(start: i32, length: i32, isAscii: bool): i32 {
  openInput(length, isAscii);
  clearNodes();
  parseInput(start);
  return resolveNames(cells, nextNode - Cell.Count) ? nextNode : 0;
}

export function treeCells(): Int32Array {
  return cells;
}

export function wordOfInput(length: i32): i32 {
  return wordTable.ofBytes(bytes, 0, length);
}

export function endOfSpelling(word: i32): usize {
  return changetype<usize>(wordTable.spellings) + wordTable.ends[word];
}

export function isTableFull(): bool {
  return wordTable.isFull();
}
