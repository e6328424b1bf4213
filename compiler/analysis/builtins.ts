// Binding `std.name` at compile time, wherever `std` is the real one.

import type * as ast from '../syntax/ast.ts';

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

export interface HasBuiltins {
  readonly findBuiltin: BuiltinLookup;
}

export function namedBuiltin(node: ast.Node, { findBuiltin }: HasBuiltins): BuiltinSignature | undefined {
  if (node.kind !== 'Index' || node.target.kind !== 'Var' || node.target.binding) return undefined;
  return typeof node.index === 'string' ? findBuiltin(node.index) : undefined;
}

/** The builtin that a call can go to directly, which takes arguments that fit by position. */
export function directBuiltin(call: ast.Apply, builtins: HasBuiltins): BuiltinSignature | undefined {
  const builtin = namedBuiltin(call.target, builtins);
  if (builtin === undefined || builtin.wantsSite || call.named.length > 0 || call.tailStrict) return undefined;
  const { parameters } = builtin;
  const count = call.positional.length;
  return count === parameters.length || (count < parameters.length && parameters[count].optional) ? builtin : undefined;
}
