import type { Block } from '../compiler/bytecode/block.ts';

/** An instruction that was under way, or a note such as the field that was being written out. */
export type TraceEntry = { readonly block: Block; readonly address: number } | string;

/**
 * A runtime error on its way out. Each running block adds itself as the failure passes, so that code which succeeds
 * keeps no record of calls. It is no `Error`, since a JavaScript stack trace would be of no use.
 */
export class Failure {
  readonly message: string;
  readonly cause: unknown;
  /** Innermost first. */
  readonly trace: TraceEntry[] = [];

  constructor(message: string, cause?: unknown) {
    this.message = message;
    this.cause = cause;
  }
}

export function fail(message: string): never {
  throw new Failure(message);
}

export const STACK_EXCEEDED = 'max stack frames exceeded.';

/** Turns V8's own refusals, such as a string beyond its greatest length, into failures that can be located. */
export function asFailure(thrown: unknown): Failure | null {
  if (thrown instanceof Failure) return thrown;
  if (!(thrown instanceof RangeError)) return null;
  const isStack = thrown.message.includes('call stack');
  return new Failure(isStack ? STACK_EXCEEDED : `A value is too large: ${thrown.message}`, thrown);
}
