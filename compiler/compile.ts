import type { BuiltinLookup } from './analysis/builtins.ts';
import { resolve } from './analysis/resolver.ts';
import { type Block, blockOf, Role } from './bytecode/block.ts';
import { Unit } from './bytecode/unit.ts';
import type { Source } from './source.ts';
import type { Node } from './syntax/ast.ts';
import { parse } from './syntax/parser.ts';

/** Finds every static error of a file, and returns its outermost block. No instruction is written yet. */
export function compile(source: Source, findBuiltin: BuiltinLookup): Block {
  return compileTree(parse(source).root, source, findBuiltin);
}

/** Likewise for a tree whose offsets refer to `source`. The tree is annotated, and cannot be compiled again. */
export function compileTree(root: Node, source: Source, findBuiltin: BuiltinLookup): Block {
  resolve(root, source);
  return blockOf(new Unit(source, findBuiltin), root, 0, Role.File, '');
}
