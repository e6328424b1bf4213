// The dispatch loop. Its cases do little but move values and call out: V8 optimises small functions early and one by
// one, whereas a large one takes long to compile and is thrown away whole at each surprise.

import { Slot } from '../compiler/analysis/slots.ts';
import type { Block, CallSite, ObjectTemplate } from '../compiler/bytecode/block.ts';
import { emit } from '../compiler/bytecode/emitter.ts';
import { Op } from '../compiler/bytecode/opcodes.ts';
import { Activation, drive } from './activation.ts';
import type { Builtin } from './builtin.ts';
import { frameForSite, signatureOf } from './calls.ts';
import { equals } from './comparison.ts';
import { asFailure, fail } from './failure.ts';
import { burn, type Observer, refuel, tank } from './fuel.ts';
import { delay, delayAll, force, forceThunk } from './laziness.ts';
import { listOf } from './lists.ts';
import { asKey, comprehendedObject, computedObject } from './objects/construct.ts';
import { fieldAtSite, readAtSite, readSuper, superShape } from './objects/fields.ts';
import type { Shape } from './objects/shape.ts';
import { add, binary, index, unary } from './operators.ts';
import { toText } from './output/json.ts';
import { currentSession } from './session.ts';
import { Suspension } from './suspension.ts';
import {
  asBoolean,
  asClosure,
  asList,
  asString,
  type Closure,
  type Frame,
  type JsonnetObject,
  type Lazy,
  type List,
  Thunk,
  type Value,
} from './values.ts';

/** How many blocks may be on the JavaScript stack. With the builtins between them, they take under half of V8's. */
const DEEPEST_NESTING = 300;

/** The registers that outlive one block's run. */
export const machine = {
  /** Blocks on the JavaScript stack, and how many may be. */
  nesting: 0,
  nestingLimit: DEEPEST_NESTING,
  /** The nesting at which suspensions are caught. Work further out is never repeated. */
  driverNesting: DEEPEST_NESTING / 2,
  maxStack: 0,
  /** The first free place on the operand stack. */
  stackTop: 0,
};

const stack: unknown[] = new Array(4096).fill(null);

/** Frames are counted only when they move to the heap, so a small `maxStack` must make them move early. */
export function setStackLimit(maxStack: number): void {
  const room = Math.min(DEEPEST_NESTING, Math.max(16, maxStack));
  machine.maxStack = maxStack;
  machine.nestingLimit = machine.nesting + room;
  machine.driverNesting = machine.nesting + (room >> 1);
}

export function frameLimit(): number {
  return machine.maxStack;
}

/** Runs a block from its start, or goes on with one that was suspended. */
export function run(entry: Block, entryFrame: Frame | null, resumed: Activation | null): Value {
  if (entry.start < 0) emit(entry);
  if (--tank.fuel < 0) return runRefuelled(entry, entryFrame, resumed);
  let block = entry;
  let frame = entryFrame as Frame;
  let code = block.unit.instructions;
  let pool = block.unit.constants;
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
  if (nesting >= machine.nestingLimit) throw suspendAtEntry(block, frame);
  machine.nesting = nesting + 1;
  machine.stackTop = base + block.stackSize;

  try {
    for (;;) {
      switch (code[pc] as Op) {
        case Op.Return:
          machine.nesting = nesting;
          machine.stackTop = base;
          return value;
        case Op.Push:
          stack[sp++] = value;
          pc += 1;
          break;
        case Op.Constant:
          value = pool[code[pc + 1]] as Value;
          pc += 2;
          break;
        case Op.PushConstant:
          stack[sp++] = value;
          value = pool[code[pc + 1]] as Value;
          pc += 2;
          break;
        case Op.Load:
        case Op.PushLoad: {
          let owner = frame;
          for (let hops = code[pc + 1]; hops > 0; hops--) owner = owner[Slot.Parent] as Frame;
          let variable = owner[code[pc + 2]] as Lazy;
          if (typeof variable === 'object' && variable instanceof Thunk) {
            variable = forceThunk(variable);
            owner[code[pc + 2]] = variable;
          }
          if (code[pc] === Op.PushLoad) stack[sp++] = value;
          value = variable;
          pc += 3;
          break;
        }
        case Op.Delay:
          value = delay(pool[code[pc + 1]] as Block, frame) as Value;
          pc += 2;
          break;
        case Op.Bind:
          frame[code[pc + 1]] = delay(pool[code[pc + 2]] as Block, frame);
          pc += 3;
          break;
        case Op.Store:
          frame[code[pc + 1]] = value;
          pc += 2;
          break;
        case Op.Enter:
          frame = innerFrame(frame, code[pc + 1]);
          pc += 2;
          break;
        case Op.Leave:
          frame = frame[Slot.Parent] as Frame;
          pc += 1;
          break;
        case Op.Field:
          value = fieldAtSite(value, pool, code[pc + 1]);
          pc += 2;
          break;
        case Op.SuperField: {
          const owner = outerFrame(frame, code[pc + 1]);
          value = readAtSite(owner[Slot.Self] as JsonnetObject, superShape(owner), pool, code[pc + 2]);
          pc += 3;
          break;
        }
        case Op.Index:
          value = index(stack[sp - 1] as Value, value);
          sp -= 1;
          pc += 1;
          break;
        case Op.Call: {
          const callee = asClosure(value);
          value = run(callee.block, frameForSite(callee, pool[code[pc + 1]] as CallSite, frame), null);
          pc += 2;
          break;
        }
        case Op.Builtin1:
          value = (pool[code[pc + 1]] as Builtin).implementation(value);
          pc += 2;
          break;
        case Op.Builtin2:
          value = (pool[code[pc + 1]] as Builtin).implementation(stack[sp - 1], value);
          sp -= 1;
          pc += 2;
          break;
        case Op.Builtin3:
        case Op.Builtin4: {
          const stacked = code[pc] - Op.Builtin1;
          value = callWideBuiltin(pool[code[pc + 1]] as Builtin, stacked, sp - stacked, value);
          sp -= stacked;
          pc += 2;
          break;
        }
        case Op.Native:
          value = (frame[Slot.Parent] as (frame: Frame) => Value)(frame);
          pc += 1;
          break;
        case Op.Array:
          value = delayAll(pool[code[pc + 1]] as Block[], frame);
          pc += 2;
          break;
        case Op.ComputedObject:
          sp -= code[pc + 2];
          value = computedObject(pool[code[pc + 1]] as ObjectTemplate, frame, stack, sp, value);
          pc += 3;
          break;
        case Op.Jump:
          pc = code[pc + 1];
          break;
        case Op.JumpUnless:
        case Op.And:
          pc = value === true || (value !== false && asBoolean(value)) ? pc + 2 : code[pc + 1];
          break;
        case Op.Or:
          pc = asBoolean(value) ? code[pc + 1] : pc + 2;
          break;
        case Op.CheckBoolean:
          asBoolean(value);
          pc += 1;
          break;
        case Op.Add:
          value = add(stack[sp - 1] as Value, value);
          sp -= 1;
          pc += 1;
          break;
        case Op.Equal:
        case Op.NotEqual:
          value = equals(stack[sp - 1] as Value, value) === (code[pc] === Op.Equal);
          sp -= 1;
          pc += 1;
          break;
        case Op.Not:
          value = !asBoolean(value);
          pc += 1;
          break;
        case Op.Binary:
          value = binary(code[pc + 1], stack[sp - 1] as Value, value);
          sp -= 1;
          pc += 2;
          break;
        case Op.Unary:
          value = unary(code[pc + 1], value);
          pc += 2;
          break;
        case Op.StartCollecting:
          stack[sp++] = [];
          pc += 1;
          break;
        case Op.StartLoop:
          stack[sp++] = asList(value);
          stack[sp++] = 0;
          pc += 1;
          break;
        case Op.Next: {
          const list = stack[sp - 2] as List;
          const position = stack[sp - 1] as number;
          if (position < list.length) {
            stack[sp - 1] = position + 1;
            frame = innerFrame(frame, code[pc + 2]);
            frame[Slot.First] = list.at(position);
            pc += 3;
          } else {
            sp -= 2;
            pc = code[pc + 1];
          }
          break;
        }
        case Op.Repeat:
          burn(1);
          frame = frame[Slot.Parent] as Frame;
          pc = code[pc + 1];
          break;
        case Op.CollectElement:
          (stack[sp - code[pc + 1]] as Lazy[]).push(delay(pool[code[pc + 2]] as Block, frame));
          pc += 3;
          break;
        case Op.CollectField:
          if (value !== null) (stack[sp - code[pc + 1]] as unknown[]).push(asKey(value), frame);
          pc += 2;
          break;
        case Op.FinishArray:
          value = listOf(stack[--sp] as Lazy[]);
          pc += 1;
          break;
        case Op.FinishObject:
          value = comprehendedObject(pool[code[pc + 1]] as ObjectTemplate, stack[--sp] as unknown[]);
          pc += 2;
          break;
        case Op.PrepareCall:
          stack[sp++] = value;
          value = frameForSite(asClosure(value), pool[code[pc + 1]] as CallSite, frame) as unknown as Value;
          pc += 2;
          break;
        case Op.StrictCall: {
          const callee = stack[sp - 1] as Closure;
          value = run(callee.block, forceArguments(callee, value as unknown as Frame), null);
          sp -= 1;
          pc += 1;
          break;
        }
        case Op.TailCall: {
          const callee = stack[sp - 1] as Closure;
          burn(1);
          frame = forceArguments(callee, value as unknown as Frame);
          block = callee.block;
          code = block.unit.instructions;
          pool = block.unit.constants;
          pc = block.start;
          sp = base;
          machine.stackTop = base + block.stackSize;
          break;
        }
        case Op.SuperIndex:
          value = readSuper(outerFrame(frame, code[pc + 1]), asString(value));
          pc += 2;
          break;
        case Op.InSuper: {
          const name = asString(value);
          const below = outerFrame(frame, code[pc + 1])[Slot.Below] as Shape | null;
          value = below !== null && below.find(name) !== null;
          pc += 2;
          break;
        }
        case Op.Import:
          value = currentSession().import(code[pc + 1], block.unit.source.path, pool[code[pc + 2]] as string);
          pc += 3;
          break;
        case Op.Std:
          value = currentSession().std(block.unit.source.path);
          pc += 1;
          break;
        case Op.StdFunction:
          value = (pool[code[pc + 1]] as Builtin).closure();
          pc += 2;
          break;
        case Op.Error:
          fail(toText(value).toString());
      }
    }
  } catch (thrown) {
    machine.nesting = nesting;
    machine.stackTop = base;
    return unwind(thrown, block, frame, pc, value, base, sp);
  }
}

/** With an observer the tank is only ever filled for one block, so that each comes this way. */
function runRefuelled(block: Block, frame: Frame | null, resumed: Activation | null): Value {
  refuel();
  tank.fuel++;
  const observer: Observer | null = tank.supervisor?.observer ?? null;
  observer?.enter(block);
  try {
    return run(block, frame, resumed);
  } finally {
    observer?.leave();
  }
}

/** Adds a running block to whatever is passing through it, and throws that on, unless this is the place to drive. */
function unwind(
  thrown: unknown,
  block: Block,
  frame: Frame,
  pc: number,
  value: Value,
  base: number,
  sp: number,
): Value {
  if (!(thrown instanceof Suspension)) {
    const failure = asFailure(thrown);
    failure?.trace.push({ block, address: pc });
    throw failure ?? thrown;
  }
  thrown.steps.push(new Activation(block, frame, pc, value, stack.slice(base, sp), thrown.delivers));
  thrown.delivers = true;
  if (machine.nesting !== machine.driverNesting || thrown.awaits !== null) throw thrown;
  return drive(thrown.steps.reverse());
}

function suspendAtEntry(block: Block, frame: Frame): Suspension {
  const suspension = new Suspension(null);
  suspension.steps.push(new Activation(block, frame, block.start, null, [], false));
  return suspension;
}

function callWideBuiltin({ implementation }: Builtin, stacked: number, first: number, last: Value): Value {
  if (stacked === 2) return implementation(stack[first], stack[first + 1], last);
  return implementation(stack[first], stack[first + 1], stack[first + 2], last);
}

function innerFrame(parent: Frame, size: number): Frame {
  const frame: Frame = new Array(size);
  frame[Slot.Parent] = parent;
  return frame;
}

function outerFrame(frame: Frame, hops: number): Frame {
  let outer = frame;
  for (let left = hops; left > 0; left--) outer = outer[Slot.Parent] as Frame;
  return outer;
}

function forceArguments(callee: Closure, frame: Frame): Frame {
  const end = Slot.First + signatureOf(callee).names.length;
  for (let slot = Slot.First; slot < end; slot++) frame[slot] = force(frame[slot] as Lazy);
  return frame;
}
