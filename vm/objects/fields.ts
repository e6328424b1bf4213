// Reading fields. Each is computed at most once per object and layer. One that is not bound does not depend on the
// object at all, so it is computed once per leaf, and shared by everything that inherits it.
//
// A function here that may return `undefined` hands a suspension over, and does not throw it: see suspension.ts.

import { Slot } from '../../compiler/analysis/slots.ts';
import { type Block, Form, type ObjectTemplate } from '../../compiler/bytecode/block.ts';
import { run } from '../machine/interpreter.ts';
import { deferred, delay, tryThunk } from '../machine/laziness.ts';
import { add, index as indexValue } from '../machine/operators.ts';
import { handOver, memoiseWith, type Suspension, takeOver } from '../machine/suspension.ts';
import { Failure, fail, failToFind } from '../values/failure.ts';
import { meter } from '../values/fuel.ts';
import { type Frame, JsonnetObject, type Lazy, ObjectFlag, Thunk, type Value } from '../values/values.ts';
import { shapeOf } from './arrange.ts';
import { holderOf } from './inspect.ts';
import { LayerKind } from './layer.ts';
import { mergeWithKeptSums } from './merged-fields.ts';
import type { Definition, Shape } from './shape.ts';

/** A larger memo starts empty, and V8 keeps it as a table while it is sparse. */
const LARGEST_DENSE_MEMO = 512;

/** Readies an object for reading, and checks its assertions if that has not been done. */
export function open(object: JsonnetObject): Shape {
  const shape = object.shape ?? shapeOf(object);
  if (object.flags & ObjectFlag.Unopened) {
    object.memo ??= newMemo(shape.slotCount);
    // Cleared first, since an assertion reads the object.
    object.flags &= ~ObjectFlag.Unopened;
    if (object.flags & ObjectFlag.HasAssertions) checkAssertions(object, null);
  }
  return shape;
}

export function readField(object: JsonnetObject, name: string): Value {
  const shape = open(object);
  return readDefinition(object, shape.find(name) ?? missing(shape, name));
}

/** `target.name`, where the name is at `site` in the pool. */
export function fieldAtSite(target: Value, pool: unknown[], site: number): Value | undefined {
  if (!(target instanceof JsonnetObject)) return indexValue(target, pool[site] as string);
  const shape = target.flags & ObjectFlag.Unopened ? open(target) : (target.shape as Shape);
  if (pool[site + 1] !== shape) learnShape(shape, pool, site);
  const definition = pool[site + 2] as Definition;
  const known = (target.memo as unknown[])[definition.slot];
  return known !== undefined ? (known as Value) : tryDefinition(target, definition);
}

/** Reads the field named at `site` in the pool. */
export function readAtSite(object: JsonnetObject, shape: Shape, pool: unknown[], site: number): Value | undefined {
  if (pool[site + 1] !== shape) learnShape(shape, pool, site);
  return tryDefinition(object, pool[site + 2] as Definition);
}

/** The two entries after a site's name remember the last shape and its definition. */
function learnShape(shape: Shape, pool: unknown[], site: number): void {
  pool[site + 2] = shape.find(pool[site] as string) ?? missing(shape, pool[site] as string);
  pool[site + 1] = shape;
}

/** The layers that `super` means in an object's frame. */
export function superShape(frame: Frame): Shape {
  return (frame[Slot.Below] as Shape | null) ?? fail('Attempt to use super when there is no super class.');
}

export function readSuper(frame: Frame, name: string): Value | undefined {
  const shape = superShape(frame);
  return tryDefinition(frame[Slot.Self] as JsonnetObject, shape.find(name) ?? missing(shape, name));
}

/** Reads a field that was found in the object's shape. */
export function readDefinition(object: JsonnetObject, definition: Definition): Value {
  const value = tryDefinition(object, definition);
  if (value === undefined) throw takeOver();
  return value;
}

function tryDefinition(object: JsonnetObject, definition: Definition): Value | undefined {
  if (object.flags & ObjectFlag.Unopened) open(object);
  if (definition.constant !== undefined) return definition.constant;
  const memo = object.memo as unknown[];
  const known = memo[definition.slot];
  if (known !== undefined) return known as Value;
  const value = definition.plusSuper ? merge(object, definition) : tryOwnValue(object, definition);
  if (value !== undefined) memo[definition.slot] = value;
  return value;
}

/** The field's value if it is known, and otherwise a thunk for it. */
export function delayDefinition(object: JsonnetObject, definition: Definition): Lazy {
  const known = object.flags & ObjectFlag.Unopened ? undefined : (object.memo as unknown[])[definition.slot];
  return known !== undefined ? (known as Value) : deferred(readDefinition.bind(null, object, definition));
}

/** The value that one layer gives a field, before any `+:` adds it to what is beneath. */
function ownValue(object: JsonnetObject, definition: Definition): Value {
  const value = tryOwnValue(object, definition);
  if (value === undefined) throw takeOver();
  return value;
}

function tryOwnValue(object: JsonnetObject, definition: Definition): Value | undefined {
  const { layer, index } = definition;
  const leaf = holderOf(object, definition);
  if (layer.template === null) return tryForce((leaf.contents as Lazy[])[index]);

  const isLiteral = layer.kind === LayerKind.Literal;
  definition.block ??= layer.template.field(isLiteral ? index : 0);
  const { block } = definition;
  if (block.form === Form.Constant) return block.payload as Value;
  if (block.name === '') meter.supervisor?.observer?.name?.(block, layer.names[index] as string);

  const outer = (isLiteral ? leaf.contents : (leaf.contents as unknown[])[index]) as Frame;
  if (!definition.bound) {
    // A variable remembers its own value. Builders are full of `{ name: name }`.
    if (block.form === Form.Variable) return tryForce(delay(block, outer));
    leaf.memo ??= newMemo(layer.slotCount);
    const shared = leaf.memo[index];
    return shared !== undefined ? (shared as Value) : compute(block, outer, leaf.memo, index);
  }

  const memo = object.memo as unknown[];
  const slot = definition.plusSuper ? definition.slot + layer.names.length + 1 : definition.slot;
  if (memo[slot] !== undefined) return memo[slot] as Value;
  return compute(
    block,
    isLiteral ? layerFrame(object, definition, outer) : newFrame(object, definition, outer),
    memo,
    slot,
  );
}

/** The result goes to the memo even if the work is suspended: the next attempt may come with another frame. */
function compute(block: Block, frame: Frame, memo: unknown[], slot: number): Value | undefined {
  const value = block.form === Form.Code ? run(block, frame, null) : tryForce(delay(block, frame));
  if (value === undefined) return memoiseLater(memo, slot);
  memo[slot] = value;
  return value;
}

function tryForce(lazy: Lazy): Value | undefined {
  return typeof lazy === 'object' && lazy instanceof Thunk ? tryThunk(lazy) : lazy;
}

// A closure made in `compute` itself would cost every call of it a context.
function memoiseLater(memo: unknown[], slot: number): undefined {
  const memoise = (value: Value): Value => {
    memo[slot] = value;
    return value;
  };
  return handOver(memoiseWith(takeOver(), memoise) as Suspension);
}

/** A `+:` field. The chain is followed in a loop, so its length costs no frames. Upper layers are evaluated first. */
function merge(object: JsonnetObject, top: Definition): Value {
  const shape = object.shape as Shape;
  const memo = object.memo as unknown[];
  const topValue = ownValue(object, top);
  let lowest = shape.overridden(top);
  if (lowest === null) return topValue;
  if (object.flags & ObjectFlag.Large && lowest.plusSuper) {
    const merged = mergeWithKeptSums(object, top, { ownValue, addTo });
    if (merged !== undefined) return merged;
  }

  let between: Definition[] | null = null;
  while (lowest.plusSuper && memo[lowest.slot] === undefined) {
    const next = shape.overridden(lowest);
    if (next === null) break;
    ownValue(object, lowest);
    between ??= [];
    between.push(lowest);
    lowest = next;
  }
  let sum = readDefinition(object, lowest);
  if (between !== null) {
    for (let index = between.length - 1; index >= 0; index--) {
      sum = addTo(sum, ownValue(object, between[index]), between[index]);
      memo[between[index].slot] = sum;
    }
  }
  return addTo(sum, topValue, top);
}

/** No instruction stands for the `+` of a `+:`, so a failure is put down to the field's value. */
function addTo(inherited: Value, own: Value, { block }: Definition): Value {
  try {
    return add(inherited, own);
  } catch (thrown) {
    if (thrown instanceof Failure) thrown.trace.push({ block: block as Block, address: -1 });
    throw thrown;
  }
}

/** The frame that a literal's members share within one object, which makes its locals be computed only once. */
function layerFrame(object: JsonnetObject, definition: Definition, outer: Frame): Frame {
  const memo = object.memo as unknown[];
  const slot = definition.firstSlot + definition.layer.names.length;
  memo[slot] ??= newFrame(object, definition, outer);
  return memo[slot] as Frame;
}

function newFrame(object: JsonnetObject, definition: Definition, outer: Frame): Frame {
  const template = definition.layer.template as ObjectTemplate;
  const { frameSize: size, readsSuper } = template;
  const frame: Frame = new Array(size);
  frame[Slot.Parent] = outer;
  frame[Slot.Self] = object;
  if (readsSuper) frame[Slot.Below] = (object.shape as Shape).below(definition);
  if (size > Slot.FirstObjectLocal) {
    const locals = template.locals();
    for (let index = 0; index < locals.length; index++)
      frame[Slot.FirstObjectLocal + index] = delay(locals[index], frame);
  }
  return frame;
}

function checkAssertions(object: JsonnetObject, passed: Definition | null): null {
  const shape = object.shape as Shape;
  for (let assertion = shape.nextAssertion(passed); assertion !== null; assertion = shape.nextAssertion(assertion)) {
    const outer = holderOf(object, assertion).contents as Frame;
    if (run(assertion.block as Block, layerFrame(object, assertion, outer), null) === undefined) {
      throw memoiseWith(takeOver(), checkAssertions.bind(null, object, assertion));
    }
  }
  return null;
}

function newMemo(slotCount: number): unknown[] {
  return new Array(slotCount <= LARGEST_DENSE_MEMO ? slotCount : 0);
}

function missing(shape: Shape, name: string): never {
  return failToFind(`Field does not exist: ${name}`, name, shape.listing(true).names);
}
