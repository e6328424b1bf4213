// Works out an object's shape, the first time that it is needed. Most sums are only ever operands of further sums, and
// never get here.
//
// A small object gets a list of its leaves, and a shape that it shares with all its like, which makes reading fastest.
// That costs time in proportion to the object, so a large one gets a shape of its own over the ropes of its operands.

import { currentContext } from '../machine/context.ts';
import { burn } from '../values/fuel.ts';
import { JsonnetObject, ObjectFlag, type Operands } from '../values/values.ts';
import { trimCaptures } from './captures.ts';
import { type ChainShape, shapeOfLeaf } from './chain-shape.ts';
import { type Composition, compositionOf, join } from './composition.ts';
import { LargeShape } from './large-shape.ts';
import type { Layer } from './layer.ts';
import { type LayerRope, namesIn } from './layer-rope.ts';
import type { Shape } from './shape.ts';
import { thresholds } from './thresholds.ts';

/** A small operand with more names than this keeps its composition, since it may be the base of many large sums. */
const WORTH_KEEPING = 16;

const smallCompositions = new WeakMap<JsonnetObject, Composition>();

export function shapeOf(object: JsonnetObject): Shape {
  if (object.shape === null) {
    const { contents: left, memo: right } = object as unknown as Operands;
    if (object.layer !== null) object.shape = shapeOfLeaf(object.layer);
    else if (object.flags & ObjectFlag.Large) arrangeLarge(object);
    else if (left.layer !== null && right.layer !== null) {
      // `template { ... }` needs no walk, which saves 4% in a loop that makes objects. An array literal would be
      // another kind of array to V8 than those of `leavesOf`.
      const leaves = new Array<JsonnetObject>(2);
      leaves[0] = left;
      leaves[1] = right;
      settle(object, shapeOfLeaf(left.layer).extend(right.layer), leaves);
    } else arrangeSmall(object, leavesOf(object));
  }
  return object.shape as Shape;
}

export function layerCountOf(object: JsonnetObject): number {
  return isLargeSum(object) ? (shapeOf(object) as LargeShape).composition.layers.layerCount : object.layerCount;
}

/** The data that a large object was made from, if that is most of it, and the names in all its other layers. */
export function dataCoreOf(object: JsonnetObject): { data: JsonnetObject; otherNames: string[] } | null {
  if (!isLargeSum(object)) return null;
  const shape = shapeOf(object) as LargeShape;
  const whole = shape.composition;
  const lightest = whole.weight - shape.visibleCount() / 2;
  const otherNames = new Set<string>();
  let core = whole;
  for (; core.layers.flags & ObjectFlag.NotData; core = core.base) {
    if (core.base === null || core.base.weight < lightest) return null;
    for (const name of namesIn(core.added as LayerRope)) otherNames.add(name);
    burn(1);
  }
  const data = new JsonnetObject(core.layers.flags | ObjectFlag.Large | ObjectFlag.Unopened, null, null, null, 0);
  data.shape = new LargeShape(core);
  return { data, otherNames: Array.from(otherNames) };
}

function isLargeSum(object: JsonnetObject): boolean {
  return object.layer === null && (object.flags & ObjectFlag.Large) !== 0;
}

function arrangeSmall(object: JsonnetObject, leaves: JsonnetObject[]): void {
  let shape: ChainShape = shapeOfLeaf(leaves[0].layer as Layer);
  for (let index = 1; index < leaves.length; index++) shape = shape.extend(leaves[index].layer as Layer);
  settle(object, shape, leaves);
}

function settle(object: JsonnetObject, shape: Shape, leaves: JsonnetObject[] | null): void {
  object.shape = shape;
  object.contents = leaves;
  object.memo = null;
}

/** Arranges the large operands first, and theirs. A fold nests them too deeply for recursion. */
function arrangeLarge(object: JsonnetObject): void {
  const { keepsOrigins } = currentContext();
  const pending = [object];
  while (pending.length > 0) {
    const sum = pending[pending.length - 1];
    const { contents: left, memo: right } = sum as unknown as Operands;
    if (left.shape === null && isLargeSum(left)) pending.push(left);
    else if (right.shape === null && isLargeSum(right)) pending.push(right);
    else {
      burn(1);
      const trims = layerCountOf(left) + layerCountOf(right) > thresholds.longestUntrimmed;
      settle(sum, new LargeShape(join(operand(left, trims), operand(right, trims), keepsOrigins)), null);
      pending.pop();
    }
  }
}

function operand(object: JsonnetObject, trims: boolean): Composition {
  if (isLargeSum(object)) return (object.shape as LargeShape).composition;
  let composition = smallCompositions.get(object);
  if (composition === undefined) {
    const leaves = leavesOf(object);
    if (trims) for (const leaf of leaves) trimCaptures(leaf);
    composition = compositionOf(leaves);
    if (composition.weight > WORTH_KEEPING) smallCompositions.set(object, composition);
  }
  return composition;
}

/** Every leaf of a small object, bottom first. */
function leavesOf(object: JsonnetObject): JsonnetObject[] {
  const leaves = new Array<JsonnetObject>(object.layerCount);
  let free = leaves.length;
  // Sums lean left, so the walk goes down that edge, and keeps a list only for a right operand that is a sum.
  let pending: JsonnetObject[] | null = null;
  for (let part: JsonnetObject | undefined = object; part !== undefined; ) {
    if (part.layer !== null) leaves[--free] = part;
    else if (part.shape !== null) {
      const known = part.contents as JsonnetObject[];
      for (let index = known.length - 1; index >= 0; index--) leaves[--free] = known[index];
    } else {
      const { contents: left, memo: right } = part as unknown as Operands;
      if (right.layer !== null) {
        leaves[--free] = right;
        part = left;
      } else {
        pending ??= [];
        pending.push(left);
        part = right;
      }
      continue;
    }
    part = pending?.pop();
  }
  return leaves;
}
