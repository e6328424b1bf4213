import type { BuiltinLookup } from '../analysis/builtins.ts';
import type { Source } from '../source.ts';
import type { NodeIndex, Tree } from '../syntax/tree.ts';
import { Instruction } from './opcodes.ts';

const NO_INSTRUCTIONS = new Int32Array(0);

/** Turns a string literal into what the VM holds for it, which the compiler only passes on. */
export type StringMaker = (text: string) => unknown;

/** The bytecode of one file. It grows as the file's blocks are first needed; a finished block never moves or changes. */
export class Unit {
  readonly tree: Tree;
  /** The tree's. */
  readonly source: Source;
  readonly cells: Int32Array;
  readonly findBuiltin: BuiltinLookup;
  readonly makeString: StringMaker;
  instructions: Int32Array = NO_INSTRUCTIONS;
  length = 0;
  // Starting with a non-number gives every pool one kind of elements in V8.
  readonly constants: unknown[] = [null];

  constructor(tree: Tree, findBuiltin: BuiltinLookup, makeString: StringMaker = String) {
    this.tree = tree;
    this.source = tree.source;
    this.cells = tree.cells;
    this.findBuiltin = findBuiltin;
    this.makeString = makeString;
  }

  /** 0 if there is none. */
  nodeAt(address: number): NodeIndex {
    return address < 0 ? 0 : this.instructions[address + Instruction.Node];
  }

  /** Running blocks keep the old array, which holds all that they can reach. */
  grow(): void {
    const { instructions } = this;
    this.instructions = new Int32Array(instructions.length * 4 || 128 * Instruction.Length);
    if (instructions.length > 0) this.instructions.set(instructions);
  }
}
