// Chooses between the two builds of the portable files.

import { resolve } from '../analysis/resolve.ts';
import type { Source } from '../source.ts';
import { parse } from '../syntax/parse.ts';
import type { Tree } from '../syntax/tree.ts';
import { FrontEnd } from './front-end.ts';

/** The build fills it in. Code that runs from source has none. */
declare const FRONT_END_BINARY: string;

/** Starting WebAssembly takes as long as reading this many characters in JavaScript. */
const WORTH_STARTING = 2048;

/** Most trees need only the smaller memory. The larger takes its place once a text has been refused, perhaps for its size. */
const FEW_PAGES = 32;
const MANY_PAGES = 256;

let pages = FEW_PAGES;
let isAvailable = typeof FRONT_END_BINARY === 'string';
let charactersRead = 0;
let frontEnd: FrontEnd | null = null;

/** Parses and resolves a text, or throws its first static error. */
export function resolvedTree(source: Source): Tree {
  charactersRead += source.text.length;
  const quick = isAvailable && charactersRead > WORTH_STARTING ? quickTree(source) : null;
  if (quick) return quick;
  const tree = parse(source);
  resolve(tree);
  return tree;
}

function quickTree(source: Source): Tree | null {
  const tree = currentFrontEnd()?.resolvedTree(source) ?? null;
  if (tree !== null || !isAvailable || pages === MANY_PAGES) return tree;
  pages = MANY_PAGES;
  frontEnd = null;
  return quickTree(source);
}

function currentFrontEnd(): FrontEnd | null {
  try {
    if (frontEnd === null || frontEnd.isFull()) frontEnd = new FrontEnd(FRONT_END_BINARY, pages);
  } catch {
    isAvailable = false;
    frontEnd = null;
  }
  return frontEnd;
}
