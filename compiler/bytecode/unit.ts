import type { BuiltinLookup } from '../analysis/builtins.ts';
import type { Source } from '../source.ts';
import type { Span } from '../syntax/ast.ts';

const NO_INSTRUCTIONS = new Int32Array(0);

/** The bytecode of one file. It grows as the file's blocks are first needed; what is written never moves or changes. */
export class Unit {
  readonly source: Source;
  readonly findBuiltin: BuiltinLookup;
  instructions: Int32Array = NO_INSTRUCTIONS;
  length = 0;
  // Starting with a non-number gives every pool one kind of elements in V8.
  readonly constants: unknown[] = [null];
  /** For each instruction that can fail, its start and end in the source, at twice its address. */
  spans: Int32Array = NO_INSTRUCTIONS;

  constructor(source: Source, findBuiltin: BuiltinLookup) {
    this.source = source;
    this.findBuiltin = findBuiltin;
  }

  spanAt(address: number): Span | null {
    const end = this.spans[address * 2 + 1];
    return end > 0 ? { start: this.spans[address * 2], end } : null;
  }

  /** Running blocks keep the old array, which holds all that they can reach. */
  grow(): void {
    const capacity = this.length * 4 + 128;
    const { instructions, spans } = this;
    const words = new Int32Array(capacity * 3);
    this.instructions = words.subarray(0, capacity);
    this.spans = words.subarray(capacity);
    this.instructions.set(instructions);
    this.spans.set(spans);
  }
}
