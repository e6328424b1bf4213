// The instructions that the dispatch loop does not do itself. Each gets the register, its operands, the frame and the
// top of the stack, and returns the register's new value. The loop then moves the top, as the table of opcodes says.
// One that returns `undefined` has handed over a suspension.

import { Slot } from '../../compiler/analysis/slots.ts';
import type { Arithmetic } from '../../compiler/bytecode/arithmetic.ts';
import type { Block, CallSite, ObjectTemplate } from '../../compiler/bytecode/block.ts';
import { Op } from '../../compiler/bytecode/opcodes.ts';
import type { Unit } from '../../compiler/bytecode/unit.ts';
import { asKey, comprehendedObject, computedObject } from '../objects/construct.ts';
import { readAtSite, readSuper, superShape } from '../objects/fields.ts';
import type { Shape } from '../objects/shape.ts';
import { fail } from '../values/failure.ts';
import { listOf } from '../values/lists.ts';
import { wrapIfLong } from '../values/strings.ts';
import {
  asBoolean,
  asClosure,
  asList,
  asString,
  type Closure,
  type Frame,
  type JsonnetObject,
  type Lazy,
  type Value,
} from '../values/values.ts';
import { tryArithmetic } from './arithmetic.ts';
import type { Builtin } from './builtin.ts';
import { frameForSite, signatureOf } from './calls.ts';
import { equals } from './comparison.ts';
import { currentContext } from './context.ts';
import { run } from './interpreter.ts';
import { delay, delayAll, force } from './laziness.ts';
import { binary, toText, tryIndex, unary } from './operators.ts';

/** The operands of all running blocks. */
export const stack: unknown[] = new Array(4096).fill(null);

type Operation = (
  value: Value,
  first: number,
  second: number,
  frame: Frame,
  top: number,
  unit: Unit,
) => Value | undefined;

export const OPERATIONS: Readonly<Record<number, Operation>> = {
  [Op.Builtin3]: (value, builtin, _, _frame, top, { constants }) =>
    wrapIfLong((constants[builtin] as Builtin).implementation(stack[top - 2], stack[top - 1], value)),

  [Op.Builtin4]: (value, builtin, _, _frame, top, { constants }) =>
    wrapIfLong((constants[builtin] as Builtin).implementation(stack[top - 3], stack[top - 2], stack[top - 1], value)),

  [Op.Native]: (_value, _first, _second, frame) => (frame[Slot.Parent] as (frame: Frame) => Value)(frame),

  [Op.PrepareCall]: (value, site, _, frame, top, { constants }) => {
    stack[top] = value;
    return frameForSite(asClosure(value), constants[site] as CallSite, frame) as unknown as Value;
  },

  [Op.StrictCall]: (value, _first, _second, _frame, top) => {
    const callee = stack[top - 1] as Closure;
    return run(callee.block, forceArguments(callee, value as unknown as Frame), null);
  },

  [Op.Index]: (value, _first, _second, _frame, top) => tryIndex(stack[top - 1] as Value, value),
  [Op.Equal]: (value, _first, _second, _frame, top) => equals(stack[top - 1] as Value, value),
  [Op.NotEqual]: (value, _first, _second, _frame, top) => !equals(stack[top - 1] as Value, value),
  [Op.Binary]: (value, operator, _, _frame, top) => binary(operator, stack[top - 1] as Value, value),
  [Op.Unary]: (value, operator) => unary(operator, value),
  [Op.Not]: (value) => !asBoolean(value),
  [Op.CheckBoolean]: (value) => asBoolean(value),

  [Op.Array]: (_value, blocks, _, frame, _top, { constants }) => delayAll(constants[blocks] as Block[], frame),

  [Op.ComputedObject]: (value, template, stacked, frame, top, { constants }) =>
    computedObject(constants[template] as ObjectTemplate, frame, stack, top - stacked, value),

  [Op.StartCollecting]: (value, _first, _second, _frame, top) => {
    stack[top] = [];
    return value;
  },

  [Op.StartLoop]: (value, _first, _second, _frame, top) => {
    stack[top] = asList(value);
    stack[top + 1] = 0;
    return value;
  },

  [Op.CollectElement]: (value, depth, block, frame, top, { constants }) => {
    (stack[top - depth] as Lazy[]).push(delay(constants[block] as Block, frame));
    return value;
  },

  [Op.CollectResult]: (value, depth, block, frame, top, { constants }) => {
    const result = tryArithmetic(constants[block + 1] as Arithmetic, frame);
    (stack[top - depth] as Lazy[]).push(result ?? delay(constants[block] as Block, frame));
    return value;
  },

  [Op.CollectField]: (value, depth, _, frame, top) => {
    if (value !== null) (stack[top - depth] as unknown[]).push(asKey(value), frame);
    return value;
  },

  [Op.FinishArray]: (_value, _first, _second, _frame, top) => listOf(stack[top - 1] as Lazy[]),

  [Op.FinishObject]: (_value, template, _, _frame, top, { constants }) =>
    comprehendedObject(constants[template] as ObjectTemplate, stack[top - 1] as unknown[]),

  [Op.SuperField]: (_value, hops, site, frame, _top, { constants }) => {
    const owner = outerFrame(frame, hops);
    return readAtSite(owner[Slot.Self] as JsonnetObject, superShape(owner), constants, site);
  },

  [Op.SuperIndex]: (value, hops, _, frame) => readSuper(outerFrame(frame, hops), asString(value)),

  [Op.InSuper]: (value, hops, _, frame) => {
    const name = asString(value);
    const below = outerFrame(frame, hops)[Slot.Below] as Shape | null;
    return below !== null && below.find(name) !== null;
  },

  [Op.Import]: (_value, kind, path, _frame, _top, { source, constants }) =>
    currentContext().import(kind, source.path, constants[path] as string),

  [Op.Std]: (_value, _first, _second, _frame, _top, { source }) => currentContext().std(source.thisFile),
  [Op.StdFunction]: (_value, builtin, _, _frame, _top, { constants }) => (constants[builtin] as Builtin).closure(),
  [Op.Error]: (value) => fail(toText(value).toString()),
};

function outerFrame(frame: Frame, hops: number): Frame {
  let outer = frame;
  for (let left = hops; left > 0; left--) outer = outer[Slot.Parent] as Frame;
  return outer;
}

export function forceArguments(callee: Closure, frame: Frame): Frame {
  const end = Slot.First + signatureOf(callee).names.length;
  for (let slot = Slot.First; slot < end; slot++) frame[slot] = force(frame[slot] as Lazy);
  return frame;
}
