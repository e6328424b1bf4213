import type { Source } from '../source.ts';
import type { Span } from '../syntax/ast.ts';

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

const NO_INSTRUCTIONS = new Int32Array(0);

/** The bytecode of one file. It grows as the file's blocks are first needed; what is written never moves or changes. */
export class Unit {
  readonly source: Source;
  readonly findBuiltin: BuiltinLookup;
  instructions: Int32Array = NO_INSTRUCTIONS;
  length = 0;
  // Starting with a non-number gives every pool one kind of elements in V8.
  readonly constants: unknown[] = [null];
  /** Address, start and end of each instruction that can fail, by ascending address. */
  readonly positions: number[] = [];

  constructor(source: Source, findBuiltin: BuiltinLookup) {
    this.source = source;
    this.findBuiltin = findBuiltin;
  }

  spanAt(address: number): Span | null {
    const { positions } = this;
    for (let low = 0, high = positions.length / 3 - 1; low <= high; ) {
      const middle = (low + high) >> 1;
      const found = positions[middle * 3];
      if (found === address) return { start: positions[middle * 3 + 1], end: positions[middle * 3 + 2] };
      if (found < address) low = middle + 1;
      else high = middle - 1;
    }
    return null;
  }
}
