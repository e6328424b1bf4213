// The dispatch loop. V8 optimises small functions early and one by one, whereas a large one takes long to compile and
// is thrown away whole when it first comes to something new. So the loop does only what every program needs from its
// start, and leaves the other instructions to the functions of operations.ts, which it calls from a single place.
//
// Joining more instructions (a load with the field that follows, anything with a return) would save under 1%: real
// trees run a few hundred thousand, and their time goes to objects and to warming up.

import { Slot } from '../../compiler/analysis/slots.ts';
import type { Block, CallSite } from '../../compiler/bytecode/block.ts';
import { emit } from '../../compiler/bytecode/emitter.ts';
import { Instruction, Op, STACK_EFFECTS } from '../../compiler/bytecode/opcodes.ts';
import { fieldAtSite } from '../objects/fields.ts';
import { asFailure } from '../values/failure.ts';
import { burn, meter, type Observer, refuel } from '../values/fuel.ts';
import { wrapIfLong } from '../values/strings.ts';
import {
  asBoolean,
  asClosure,
  Closure,
  type Frame,
  type Lazy,
  type List,
  Thunk,
  type Value,
} from '../values/values.ts';
import { Activation, drive } from './activation.ts';
import type { Builtin } from './builtin.ts';
import { frameForSite } from './calls.ts';
import { delay, tryThunk } from './laziness.ts';
import { forceArguments, OPERATIONS, stack } from './operations.ts';
import { add } from './operators.ts';
import { handOver, Suspension, takeOver } from './suspension.ts';

/** How many blocks may be on the JavaScript stack. With the builtins between them, they take under half of V8's. */
const DEEPEST_NESTING = 300;

/** The registers that outlive one block's run. */
export const machine = {
  /** How many blocks one evaluation may put on the JavaScript stack. Tests lower it, to suspend at every point. */
  deepestNesting: DEEPEST_NESTING,
  /** Blocks on the JavaScript stack, and how many may be. */
  nesting: 0,
  nestingLimit: DEEPEST_NESTING,
  /** The nesting at which suspensions are caught. Work further out is never repeated. */
  driverNesting: DEEPEST_NESTING / 2,
  /** Up to this nesting, one driver may start another. */
  deepestDriver: 0,
  maxStack: 0,
  /** The blocks that wait on the heap: those that count against `maxStack`, and the others. */
  frames: 0,
  uncountedFrames: 0,
  /** What builtins have found out about values, and keep until the evaluation ends. */
  findings: null as WeakMap<object, unknown> | null,
  /** The first free place on the operand stack. */
  stackTop: 0,
};

/**
 * Optimised code takes effect only when a function is entered, unless V8 replaces a running loop, which the commands
 * turn off on Node 20 and 22. So a long comprehension or a run of tail calls leaves the dispatch loop now and then, to enter it
 * again, and becomes three times as fast. The wait doubles each time, so the entries take little room on the stack.
 * The first comes early: V8 throws optimised code away when it comes to a path that has never been taken.
 */
let turnsBetweenEntries = 1;
let turnsLeft = turnsBetweenEntries;
const MOST_TURNS = 2 ** 29;

/** Frames are counted only when they move to the heap, so a small `maxStack` must make them move early. */
export function setStackLimit(maxStack: number): void {
  const room = Math.min(machine.deepestNesting, Math.max(16, maxStack));
  machine.maxStack = maxStack;
  machine.nestingLimit = machine.nesting + room;
  machine.driverNesting = machine.nesting + (room >> 1);
  machine.deepestDriver = machine.driverNesting + (room >> 2);
  machine.frames = 0;
  machine.uncountedFrames = 0;
  machine.findings = null;
}

export function frameLimit(): number {
  return machine.maxStack;
}

/** Runs a block from its start, or goes on with one that was suspended. A suspension is handed over. */
export function run(entry: Block, entryFrame: Frame | null, resumed: Activation | null): Value | undefined {
  if (entry.start < 0) emit(entry);
  if (--meter.fuel < 0) return runRefuelled(entry, entryFrame, resumed);
  let block = entry;
  let frame = entryFrame as Frame;
  let { unit } = block;
  let code = unit.instructions;
  let pool = unit.constants;
  let pc = block.start;
  let value: Value = null;
  const base = machine.stackTop;
  let sp = base;
  if (resumed !== null) {
    pc = resumed.pc;
    value = resumed.value;
    sp = resumed.restore(stack, base);
  }
  const nesting = machine.nesting;
  if (nesting >= machine.nestingLimit) return handOver(suspendAtEntry(block, frame));
  machine.nesting = nesting + 1;
  machine.stackTop = base + block.stackSize;

  try {
    running: for (;;) {
      const op: Op = code[pc];
      // A `switch` begins with four comparisons, each of them a call until the loop is optimised.
      if (op === Op.Return) {
        machine.nesting = nesting;
        machine.stackTop = base;
        return value;
      }
      const first = code[pc + Instruction.First];
      const second = code[pc + Instruction.Second];
      if (op <= Op.PushLoad) {
        let owner = frame;
        for (let hops = first; hops !== 0; hops--) owner = owner[Slot.Parent] as Frame;
        let variable = owner[second] as Lazy | undefined;
        if (typeof variable === 'object' && variable instanceof Thunk) {
          variable = tryThunk(variable);
          if (variable === undefined) break;
          owner[second] = variable;
        }
        if (op === Op.PushLoad) stack[sp++] = value;
        value = variable as Value;
      } else if (op === Op.Field) {
        const result = fieldAtSite(value, pool, first);
        if (result === undefined) break;
        value = result;
      } else {
        switch (op) {
          case Op.Call: {
            const callee = value instanceof Closure ? value : asClosure(value);
            const result = run(callee.block, frameForSite(callee, pool[first] as CallSite, frame), null);
            if (result === undefined) break running;
            value = result;
            break;
          }
          case Op.Push:
            stack[sp++] = value;
            break;
          case Op.Constant:
          case Op.PushConstant:
            if (op === Op.PushConstant) stack[sp++] = value;
            value = pool[first] as Value;
            break;
          case Op.Delay:
            value = delay(pool[first] as Block, frame) as Value;
            break;
          case Op.Bind:
          case Op.Store:
            frame[first] = op === Op.Bind ? delay(pool[second] as Block, frame) : value;
            break;
          case Op.Add:
            value = add(stack[sp - 1] as Value, value);
            sp--;
            break;
          case Op.Jump:
            pc = first;
            continue;
          case Op.JumpUnless:
          case Op.And:
          case Op.Or:
            if (typeof value !== 'boolean') asBoolean(value);
            if (value !== (op === Op.Or)) break;
            pc = first;
            continue;
          case Op.Enter:
            frame = innerFrame(frame, first);
            break;
          case Op.Leave:
          case Op.Repeat:
            frame = frame[Slot.Parent] as Frame;
            if (op === Op.Leave) break;
            pc = first;
            continue;
          case Op.Next: {
            if (--turnsLeft < 0) break running;
            const turn = nextTurn(frame, second, sp);
            if (turn === null) {
              sp -= 2;
              pc = first;
              continue;
            }
            frame = turn;
            break;
          }
          case Op.TailCall: {
            if (--turnsLeft < 0) break running;
            const callee = stack[sp - 1] as Closure;
            burn(1);
            frame = forceArguments(callee, value as unknown as Frame);
            block = callee.block;
            unit = block.unit;
            code = unit.instructions;
            pool = unit.constants;
            pc = block.start;
            sp = base;
            machine.stackTop = base + block.stackSize;
            continue;
          }
          case Op.Builtin1:
            value = wrapIfLong((pool[first] as Builtin).implementation(value));
            break;
          case Op.Builtin2:
            value = wrapIfLong((pool[first] as Builtin).implementation(stack[sp - 1], value));
            sp--;
            break;
          default: {
            const result = OPERATIONS[op](value, first, second, frame, sp, unit);
            if (result === undefined) break running;
            value = result;
            sp += STACK_EFFECTS[op] - (op === Op.ComputedObject ? second : 0);
          }
        }
      }
      pc += Instruction.Length;
    }
  } catch (thrown) {
    machine.nesting = nesting;
    machine.stackTop = base;
    if (!(thrown instanceof Suspension)) throw traced(thrown, block, pc);
    handOver(thrown);
  }
  machine.nesting = nesting;
  machine.stackTop = base;
  return interrupt(block, frame, pc, value, sp);
}

/** With an observer there is only ever fuel for one block, so that each comes this way. */
function runRefuelled(block: Block, frame: Frame | null, resumed: Activation | null): Value | undefined {
  refuel();
  meter.fuel++;
  const observer: Observer | null = meter.supervisor?.observer ?? null;
  observer?.enter(block);
  try {
    return run(block, frame, resumed);
  } finally {
    observer?.leave();
  }
}

/** Adds a running block to the trace of a failure that is passing through it. */
function traced(thrown: unknown, block: Block, address: number): unknown {
  const failure = asFailure(thrown);
  failure?.trace.push({ block, address });
  return failure ?? thrown;
}

/** For a block that has left the loop unfinished. It enters again, or joins the suspension that was handed over. */
function interrupt(block: Block, frame: Frame, pc: number, value: Value, top: number): Value | undefined {
  const operands = top === machine.stackTop ? null : stack.slice(machine.stackTop, top);
  if (turnsLeft < 0) {
    turnsBetweenEntries = Math.min(2 * turnsBetweenEntries, MOST_TURNS);
    turnsLeft = turnsBetweenEntries;
    return run(block, frame, new Activation(block, frame, pc, value, operands, false));
  }
  const suspension = takeOver();
  suspension.steps.push(new Activation(block, frame, pc, value, operands, suspension.delivers));
  suspension.delivers = true;
  if (machine.nesting !== machine.driverNesting || suspension.awaits !== null) return handOver(suspension);
  try {
    return drive(suspension.steps.reverse());
  } catch (thrown) {
    if (thrown instanceof Suspension) return handOver(thrown);
    throw thrown;
  }
}

function suspendAtEntry(block: Block, frame: Frame): Suspension {
  const suspension = new Suspension(null);
  suspension.steps.push(new Activation(block, frame, block.start, null, null, false));
  return suspension;
}

function innerFrame(parent: Frame, size: number): Frame {
  const frame: Frame = new Array(size);
  frame[Slot.Parent] = parent;
  return frame;
}

/** The frame of a loop's next turn, or null after its last. The array and the position are on top of the stack. */
function nextTurn(frame: Frame, size: number, top: number): Frame | null {
  const list = stack[top - 2] as List;
  const position = stack[top - 1] as number;
  if (position === list.length) return null;
  burn(1);
  stack[top - 1] = position + 1;
  const turn = innerFrame(frame, size);
  turn[Slot.First] = list.at(position);
  return turn;
}
