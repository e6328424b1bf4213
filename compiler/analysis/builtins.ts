// Binding `std.name` at compile time, wherever `std` is the real one.

import { Cell, Kind, type NodeIndex, type Tree } from '../syntax/tree.ts';

/** What the compiler must know of a builtin to call it directly. The builtin itself goes into the pool. */
export interface BuiltinSignature {
  readonly name: string;
  readonly parameters: readonly BuiltinParameter[];
  /** It is told where it was called from, as one more argument. */
  readonly wantsSite: boolean;
}

export interface BuiltinParameter {
  readonly name: string;
  readonly optional: boolean;
  /** The argument is passed without being forced. */
  readonly lazy: boolean;
}

export type BuiltinLookup = (name: string) => BuiltinSignature | undefined;

export interface Program {
  readonly tree: Tree;
  readonly findBuiltin: BuiltinLookup;
}

export function namedBuiltin(node: NodeIndex, program: Program): BuiltinSignature | undefined {
  const { cells } = program.tree;
  if (cells[node] !== Kind.Member) return undefined;
  const target = cells[node + Cell.Target];
  if (cells[target] !== Kind.Variable || cells[target + Cell.Binding] !== 0) return undefined;
  return program.findBuiltin(program.tree.words.text(cells[node + Cell.Second]));
}

/** The builtin that a call can go to directly, which takes arguments that fit by position. */
export function directBuiltin(call: NodeIndex, program: Program): BuiltinSignature | undefined {
  const { cells } = program.tree;
  const builtin = namedBuiltin(cells[call + Cell.Target], program);
  if (builtin === undefined || builtin.wantsSite || cells[call + Cell.Flags] !== 0) return undefined;
  const { parameters } = builtin;
  const count = cells[call + Cell.Third];
  return count === parameters.length || (count < parameters.length && parameters[count].optional) ? builtin : undefined;
}
