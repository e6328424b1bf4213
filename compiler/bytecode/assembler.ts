import type { Span } from '../syntax/ast.ts';
import type { Block } from './block.ts';
import { OPCODES, type Op } from './opcodes.ts';
import type { Unit } from './unit.ts';

const LONGEST_INSTRUCTION = 4;

/** Appends one block's instructions to its unit, and keeps count of the stack that they need. */
export class Assembler {
  readonly unit: Unit;
  /** How many values are on the stack after the last instruction. */
  depth = 0;
  private deepest = 0;
  private readonly start: number;

  constructor(unit: Unit) {
    this.unit = unit;
    this.start = unit.length;
  }

  /** Returns the instruction's address. `span` is what a trace shows if it fails. */
  write(op: Op, span: Span | null = null, first = 0, second = 0, third = 0): number {
    const { unit } = this;
    const address = unit.length;
    if (address + LONGEST_INSTRUCTION > unit.instructions.length) unit.grow();
    const { instructions } = unit;
    const opcode = OPCODES[op];
    instructions[address] = op;
    instructions[address + 1] = first;
    instructions[address + 2] = second;
    instructions[address + 3] = third;
    unit.length = address + 1 + opcode[1].length;
    if (span !== null) {
      unit.spans[address * 2] = span.start;
      unit.spans[address * 2 + 1] = span.end;
    }
    this.depth += opcode[2];
    if (this.depth > this.deepest) this.deepest = this.depth;
    return address;
  }

  constant(value: unknown): number {
    return this.unit.constants.push(value) - 1;
  }

  /** A field's name, and room for the shape and the definition that the site saw last. */
  name(name: string): number {
    return this.unit.constants.push(name, null, null) - 3;
  }

  /** Points the jump at `address` to the next instruction. */
  land(address: number): void {
    this.unit.instructions[address + 1] = this.unit.length;
  }

  finish(block: Block): void {
    block.start = this.start;
    block.stackSize = this.deepest;
  }
}
