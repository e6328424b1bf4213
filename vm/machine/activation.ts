// Blocks that are suspended in mid-run, and the driver that finishes them. See suspension.ts.

import type { Block } from '../../compiler/bytecode/block.ts';
import { Instruction, Op, STACK_EFFECTS } from '../../compiler/bytecode/opcodes.ts';
import { asFailure, fail, STACK_EXCEEDED } from '../values/failure.ts';
import type { Frame, Value } from '../values/values.ts';
import { machine, run } from './interpreter.ts';
import { type Step, Suspension } from './suspension.ts';

/**
 * go-jsonnet counts no frame for a builtin, nor for some `tailstrict` calls that are not in tail position, such as
 * `1 + f(x)`. So these do not count against the stack limit here, up to more of them than it has memory for.
 */
const MOST_UNCOUNTED = 2_000_000;

export class Activation implements Step {
  readonly block: Block;
  pc: number;
  value: Value;
  private readonly frame: Frame;
  private readonly operands: unknown[];
  /** The instruction's result will be handed in. Otherwise the instruction is run again. */
  private readonly takesResult: boolean;

  constructor(block: Block, frame: Frame, pc: number, value: Value, operands: unknown[], takesResult: boolean) {
    this.block = block;
    this.frame = frame;
    this.pc = pc;
    this.value = value;
    this.operands = operands;
    this.takesResult = takesResult;
  }

  instruction(): Op {
    return this.block.unit.instructions[this.pc];
  }

  resume(result: Value): Value {
    if (this.takesResult) {
      this.operands.length += STACK_EFFECTS[this.instruction()];
      this.pc += Instruction.Length;
      this.value = result;
    }
    return run(this.block, this.frame, this);
  }

  /** Puts the block's operands back on the stack, and returns where they end. */
  restore(stack: unknown[], base: number): number {
    for (let index = 0; index < this.operands.length; index++) stack[base + index] = this.operands[index];
    return base + this.operands.length;
  }
}

/** Runs steps, last first, and takes on those of each further suspension. This is where the stack limit is kept. */
export function drive(steps: Step[]): Value {
  const { driverNesting } = machine;
  const waiting: Step[] = [];
  let frames = 0;
  let uncounted = 0;
  const count = (step: Step, change: number): void => {
    if (!(step instanceof Activation)) return;
    if (step.instruction() === Op.StrictCall || step.block.node === 0) uncounted += change;
    else frames += change;
  };

  let value: Value = null;
  let arrived = steps;
  // What this driver resumes must not start another.
  machine.driverNesting = -1;
  try {
    for (;;) {
      for (const step of arrived) {
        waiting.push(step);
        count(step, 1);
      }
      if (frames > machine.maxStack || uncounted > machine.maxStack + MOST_UNCOUNTED) fail(STACK_EXCEEDED);
      try {
        for (let step = waiting.pop(); step !== undefined; step = waiting.pop()) {
          count(step, -1);
          value = step.resume(value);
        }
        return value;
      } catch (thrown) {
        if (!(thrown instanceof Suspension) || thrown.awaits !== null) throw thrown;
        arrived = thrown.steps.reverse();
      }
    }
  } catch (thrown) {
    throw passOn(thrown, waiting);
  } finally {
    machine.driverNesting = driverNesting;
  }
}

/** Adds the steps that still wait to a failure's trace, or to a suspension that must go all the way out. */
function passOn(thrown: unknown, waiting: Step[]): unknown {
  waiting.reverse();
  if (thrown instanceof Suspension) {
    for (const step of waiting) thrown.steps.push(step);
    thrown.delivers = true;
    return thrown;
  }
  const failure = asFailure(thrown);
  for (const step of waiting)
    if (step instanceof Activation) failure?.trace.push({ block: step.block, address: step.pc });
  return failure ?? thrown;
}
