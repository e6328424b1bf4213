// Reading fields. Each is computed at most once per object and layer. One that is not bound does not depend on the
// object at all, so it is computed once per leaf, and shared by everything that inherits it.

import { Slot } from '../../compiler/analysis/slots.ts';
import { type Block, Form, type ObjectTemplate } from '../../compiler/bytecode/block.ts';
import { run } from '../machine/interpreter.ts';
import { deferred, delay, force } from '../machine/laziness.ts';
import { add, index as indexValue } from '../machine/operators.ts';
import { memoiseWith } from '../machine/suspension.ts';
import { Failure, fail } from '../values/failure.ts';
import { type Frame, JsonnetObject, type Lazy, ObjectFlag, type Value } from '../values/values.ts';
import { shapeOf } from './arrange.ts';
import { LayerKind } from './layer.ts';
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
    if (object.flags & ObjectFlag.HasAssertions) checkAssertions(object, shape.assertions(), 0);
  }
  return shape;
}

export function readField(object: JsonnetObject, name: string): Value {
  const shape = open(object);
  return readDefinition(object, shape.find(name) ?? missing(shape, name));
}

/** `target.name`, where the name is at `site` in the pool. */
export function fieldAtSite(target: Value, pool: unknown[], site: number): Value {
  if (!(target instanceof JsonnetObject)) return indexValue(target, pool[site] as string);
  const shape = target.flags & ObjectFlag.Unopened ? open(target) : (target.shape as Shape);
  if (pool[site + 1] !== shape) return readAtSite(target, shape, pool, site);
  const definition = pool[site + 2] as Definition;
  const known = (target.memo as unknown[])[definition.slot];
  return known !== undefined ? (known as Value) : readDefinition(target, definition);
}

/** Reads the field named at `site` in the pool. The next two entries remember the last shape and its definition. */
export function readAtSite(object: JsonnetObject, shape: Shape, pool: unknown[], site: number): Value {
  if (pool[site + 1] !== shape) {
    pool[site + 2] = shape.find(pool[site] as string) ?? missing(shape, pool[site] as string);
    pool[site + 1] = shape;
  }
  return readDefinition(object, pool[site + 2] as Definition);
}

/** The layers that `super` means in an object's frame. */
export function superShape(frame: Frame): Shape {
  return (frame[Slot.Below] as Shape | null) ?? fail('Attempt to use super when there is no super class.');
}

export function readSuper(frame: Frame, name: string): Value {
  const shape = superShape(frame);
  return readDefinition(frame[Slot.Self] as JsonnetObject, shape.find(name) ?? missing(shape, name));
}

/** Reads a field that was found in the object's shape. */
export function readDefinition(object: JsonnetObject, definition: Definition): Value {
  if (object.flags & ObjectFlag.Unopened) open(object);
  if (definition.constant !== undefined) return definition.constant;
  const memo = object.memo as unknown[];
  const known = memo[definition.slot];
  if (known !== undefined) return known as Value;
  const value = definition.plusSuper ? merge(object, definition) : ownValue(object, definition);
  memo[definition.slot] = value;
  return value;
}

/** The field's value if it is known, and otherwise a thunk for it. */
export function delayDefinition(object: JsonnetObject, definition: Definition): Lazy {
  const known = object.flags & ObjectFlag.Unopened ? undefined : (object.memo as unknown[])[definition.slot];
  return known !== undefined ? (known as Value) : deferred(readDefinition.bind(null, object, definition));
}

/** The value that one layer gives a field, before any `+:` adds it to what is beneath. */
function ownValue(object: JsonnetObject, definition: Definition): Value {
  const { layer, index } = definition;
  const leaf = object.leaves === null ? object : object.leaves[definition.leaf];
  if (layer.template === null) return force((leaf.captured as Lazy[])[index]);

  const isLiteral = layer.kind === LayerKind.Literal;
  definition.block ??= layer.template.field(isLiteral ? index : 0);
  const { block } = definition;
  if (block.form === Form.Constant) return block.payload as Value;

  const outer = (isLiteral ? leaf.captured : (leaf.captured as unknown[])[index]) as Frame;
  if (!definition.bound) {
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
function compute(block: Block, frame: Frame, memo: unknown[], slot: number): Value {
  let value: Value;
  try {
    value = block.form === Form.Code ? run(block, frame, null) : force(delay(block, frame));
  } catch (thrown) {
    throw memoiseLater(thrown, memo, slot);
  }
  memo[slot] = value;
  return value;
}

// A closure made in `compute` itself would cost every call of it a context.
function memoiseLater(thrown: unknown, memo: unknown[], slot: number): unknown {
  return memoiseWith(thrown, (value) => {
    memo[slot] = value;
    return value;
  });
}

/** A `+:` field. The chain is followed in a loop, so its length costs no frames. Upper layers are evaluated first. */
function merge(object: JsonnetObject, top: Definition): Value {
  const shape = object.shape as Shape;
  const memo = object.memo as unknown[];
  const topValue = ownValue(object, top);
  let lowest = shape.overridden(top);
  if (lowest === null) return topValue;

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

function checkAssertions(object: JsonnetObject, assertions: readonly Definition[], first: number): null {
  for (let index = first; index < assertions.length; index++) {
    const assertion = assertions[index];
    const leaf = object.leaves === null ? object : object.leaves[assertion.leaf];
    try {
      run(assertion.block as Block, layerFrame(object, assertion, leaf.captured as Frame), null);
    } catch (thrown) {
      throw memoiseWith(thrown, checkAssertions.bind(null, object, assertions, index + 1));
    }
  }
  return null;
}

function newMemo(slotCount: number): unknown[] {
  return new Array(slotCount <= LARGEST_DENSE_MEMO ? slotCount : 0);
}

function missing(shape: Shape, name: string): never {
  const failure = new Failure(`Field does not exist: ${name}`);
  failure.misspelling = { name, known: shape.listing(true).names };
  throw failure;
}
