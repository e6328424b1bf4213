// Writes a tree. One is built at a time, in an array that all share, and is copied out when it is complete.

import type { Source } from '../source.ts';
import { Cell, type Kind, type NodeIndex, Tree } from './tree.ts';
import { type Words, wordsForNewTree } from './words.ts';

const FIRST_CAPACITY = Cell.Count << 13;

/** Adding a node may replace this array. */
export let cells = new Int32Array(FIRST_CAPACITY);
/** Where the next node will go. */
export let nextNode: NodeIndex = 0;
let words: Words;
let texts: string[];

export function beginTree(): Words {
  nextNode = Cell.Count;
  texts = [''];
  words = wordsForNewTree();
  return words;
}

export function addNode(
  kind: Kind,
  start: number,
  end: number,
  flags = 0,
  first = 0,
  second = 0,
  third = 0,
  fourth = 0,
): NodeIndex {
  const node = nextNode;
  if (node === cells.length) grow();
  nextNode = node + Cell.Count;
  cells[node] = kind;
  cells[node + Cell.Start] = start;
  cells[node + Cell.End] = end;
  cells[node + Cell.Next] = 0;
  cells[node + Cell.Flags] = flags;
  cells[node + Cell.First] = first;
  cells[node + Cell.Second] = second;
  cells[node + Cell.Third] = third;
  cells[node + Cell.Fourth] = fourth;
  return node;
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
  if (cells.length > FIRST_CAPACITY * 16) cells = new Int32Array(FIRST_CAPACITY);
  return tree;
}

function grow(): void {
  const larger = new Int32Array(cells.length * 2);
  larger.set(cells);
  cells = larger;
}
