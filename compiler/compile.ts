import type { BuiltinLookup } from './analysis/builtins.ts';
import { resolve } from './analysis/resolver.ts';
import { type Block, blockOf, Role } from './bytecode/block.ts';
import { Unit } from './bytecode/unit.ts';
import type { Source } from './source.ts';
import { parse } from './syntax/parser.ts';

/** Finds every static error of a file, and returns its outermost block. No instruction is written yet. */
export function compile(source: Source, findBuiltin: BuiltinLookup): Block {
  const { root } = parse(source);
  resolve(root, source);
  return blockOf(new Unit(source, findBuiltin), root, 0, Role.File, '');
}
