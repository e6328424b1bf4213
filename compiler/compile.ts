import type { BuiltinLookup } from './analysis/builtins.ts';
import { resolve } from './analysis/resolver.ts';
import { type Block, blockOf, Role } from './bytecode/block.ts';
import { Unit } from './bytecode/unit.ts';
import type { Source } from './source.ts';
import { parse } from './syntax/parser.ts';
import type { Tree } from './syntax/tree.ts';

/** Finds every static error of a file, and returns its outermost block. No instruction is written yet. */
export function compile(source: Source, findBuiltin: BuiltinLookup): Block {
  return compileTree(parse(source), findBuiltin);
}

export function compileTree(tree: Tree, findBuiltin: BuiltinLookup): Block {
  resolve(tree);
  return blockOf(new Unit(tree, findBuiltin), tree.root, 0, Role.File, '');
}
