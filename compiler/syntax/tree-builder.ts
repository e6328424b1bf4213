// Writes a tree. One is built at a time, in an array that all share, and is copied out when it is complete.

import type { Source } from '../source.ts';
import { cells, clearNodes, nextNode, shrinkNodes } from './node-buffer.ts';
import { Cell, type NodeIndex, Tree } from './tree.ts';
import type { WordTable } from './word-table.ts';
import { type Words, wordsForNewTree } from './words.ts';

let words: Words<WordTable>;
let texts: string[];

export function beginTree(): Words<WordTable> {
  clearNodes();
  texts = [''];
  words = wordsForNewTree();
  return words;
}

/** `nextNode`, for code in another bundle, which would see only a copy of the variable. */
export function treeSize(): NodeIndex {
  return nextNode;
}

/** For a literal whose text is not to be read from the source. */
export function addText(text: string): number {
  return texts.push(text) - 1;
}

/** Makes a list of the nodes, and returns its first. */
export function linkNodes(nodes: readonly NodeIndex[]): NodeIndex {
  for (let index = 1; index < nodes.length; index++) cells[nodes[index - 1] + Cell.Next] = nodes[index];
  return nodes.length === 0 ? 0 : nodes[0];
}

/** Its root is the last node. */
export function finishTree(source: Source): Tree {
  const tree = new Tree(source, cells.slice(0, nextNode), words, texts);
  texts = [];
  shrinkNodes();
  return tree;
}
