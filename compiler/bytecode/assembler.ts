// Appends one block's instructions to its unit, and keeps count of the stack that they need. One block is written at a
// time, so the state is in variables, which are quicker than properties until V8 has optimised a function.

import type { NodeIndex } from '../syntax/tree.ts';
import type { Block } from './block.ts';
import { Instruction, type Op, STACK_EFFECTS } from './opcodes.ts';
import type { Unit } from './unit.ts';

/** How many values are on the stack after the last instruction. */
export let depth = 0;
let deepest = 0;
let unit: Unit;
let pool: unknown[];
let code: Int32Array;
let capacity = 0;
/** Where the next instruction goes. */
let next = 0;

export function beginBlock(target: Unit): void {
  unit = target;
  pool = target.constants;
  code = target.instructions;
  capacity = code.length;
  next = target.length;
  depth = 0;
  deepest = 0;
}

/** Returns the instruction's address. `node` is what a trace shows if it fails. */
export function write(op: Op, node: NodeIndex = 0, first = 0, second = 0): number {
  const address = next;
  if (address === capacity) grow();
  code[address] = op;
  code[address + Instruction.First] = first;
  code[address + Instruction.Second] = second;
  code[address + Instruction.Node] = node;
  next = address + Instruction.Length;
  depth += STACK_EFFECTS[op];
  if (depth > deepest) deepest = depth;
  return address;
}

/** For an instruction that takes more off the stack than its fixed effect. */
export function popped(count: number): void {
  depth -= count;
}

export function constant(value: unknown): number {
  return pool.push(value) - 1;
}

/** A field's name, and room for the shape and the definition that the site saw last. */
export function fieldSite(name: string): number {
  return pool.push(name, null, null) - 3;
}

export function patch(address: number, operand: Instruction.First | Instruction.Second, value: number): void {
  code[address + operand] = value;
}

/** Points the jump at `address` to the next instruction. */
export function land(address: number): void {
  code[address + Instruction.First] = next;
}

export function finishBlock(block: Block): void {
  block.start = unit.length;
  block.stackSize = deepest;
  unit.length = next;
}

function grow(): void {
  unit.grow();
  code = unit.instructions;
  capacity = code.length;
}
