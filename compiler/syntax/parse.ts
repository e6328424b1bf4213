import { contentStart, type Source } from '../source.ts';
import { closeInput, type GapListener, openInput } from './input.ts';
import { parseInput } from './parser.ts';
import type { Tree } from './tree.ts';
import { beginTree, finishTree } from './tree-builder.ts';

/** Throws the first syntax error. */
export function parse(source: Source, onGap: GapListener | null = null): Tree {
  openInput(source, beginTree(), onGap);
  try {
    parseInput(contentStart(source.text));
    return finishTree(source);
  } finally {
    closeInput();
  }
}
