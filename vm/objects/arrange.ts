// Works out an object's shape and leaves, the first time that they are needed. Most sums are only ever operands of
// further sums, and never get here.

import { fail } from '../values/failure.ts';
import { type JsonnetObject, ObjectFlag } from '../values/values.ts';
import { type ChainShape, shapeOfLeaf } from './chain-shape.ts';
import type { Layer } from './layer.ts';
import { LedgerShape } from './ledger-shape.ts';
import type { Shape } from './shape.ts';

/** With more layers than this, an object goes into a ledger. Written configuration stays well below. */
export const LONGEST_CHAIN = 512;

/** Only doubling an object again and again gets this far. */
const MOST_LAYERS = 2 ** 24;

export function shapeOf(object: JsonnetObject): Shape {
  if (object.shape === null) {
    const { left, right } = object as { left: JsonnetObject; right: JsonnetObject };
    if (object.layer !== null) object.shape = shapeOfLeaf(object.layer);
    else if (left.layer !== null && right.layer !== null) {
      // `template { ... }` needs no walk, which saves 4% in a loop that makes objects. An array literal would be
      // another kind of array to V8 than those of `leavesOf`.
      const leaves = new Array<JsonnetObject>(2);
      leaves[0] = left;
      leaves[1] = right;
      settle(object, shapeOfLeaf(left.layer).extend(right.layer), leaves);
    } else if (object.layerCount <= LONGEST_CHAIN || object.flags & ObjectFlag.HasRemovals) {
      arrangeAsChain(object, leavesOf(object));
    } else arrangeLong(object);
  }
  return object.shape as Shape;
}

function arrangeAsChain(object: JsonnetObject, leaves: JsonnetObject[]): void {
  let shape: ChainShape = shapeOfLeaf(leaves[0].layer as Layer);
  for (let index = 1; index < leaves.length; index++) shape = shape.extend(leaves[index].layer as Layer);
  object.layerCount = leaves.length;
  settle(object, shape, leaves);
}

function settleInLedger(object: JsonnetObject, shape: LedgerShape): void {
  object.layerCount = shape.layerCount();
  settle(object, shape, shape.sharedLeaves());
}

function settle(object: JsonnetObject, shape: Shape, leaves: JsonnetObject[]): void {
  object.shape = shape;
  object.leaves = leaves;
  object.left = null;
  object.right = null;
}

/**
 * Follows the larger operand down to an object that is in a ledger or could be a chain, then adds the smaller operands
 * on the way back. Each sum on the path gets its shape too, since a lazy fold reads its steps from last to first.
 */
function arrangeLong(object: JsonnetObject): void {
  const path: JsonnetObject[] = [];
  let core = object;
  while (core.left !== null && core.layerCount > LONGEST_CHAIN) {
    const { left, right } = core as { left: JsonnetObject; right: JsonnetObject };
    if (Math.min(left.layerCount, right.layerCount) > LONGEST_CHAIN) {
      arrangeRepetitive(object);
      return;
    }
    path.push(core);
    core = left.layerCount >= right.layerCount ? left : right;
  }

  let shape = core.shape instanceof LedgerShape ? core.shape : LedgerShape.of(ownLeaves(core));
  for (let index = path.length - 1; index >= 0; index--) {
    const sum = path[index];
    const onTop = sum.left === core;
    shape = shape.extend(leavesOf((onTop ? sum.right : sum.left) as JsonnetObject), onTop);
    settleInLedger(sum, shape);
    core = sum;
  }
}

/**
 * Two large operands are often the same layers over again, as in `o + o`, and may number 2 to the power of the steps.
 * A lower copy of something that reads no `super` is wholly hidden by the upper one, unless a layer between them reads
 * `super`, and is left out.
 */
function arrangeRepetitive(object: JsonnetObject): void {
  const leaves: JsonnetObject[] = [];
  const seen = new Set<JsonnetObject>();
  const pending = [object];
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    if (part.flags & ObjectFlag.ReadsSuper) {
      if (part.layer !== null) seen.clear();
    } else if (seen.size === seen.add(part).size) continue;

    if (part.layer !== null) checkLayerCount(leaves.push(part));
    else if (part.left !== null) pending.push(part.left, part.right as JsonnetObject);
    else for (const leaf of ownLeaves(part)) pending.push(leaf);
  }
  leaves.reverse();
  if (leaves.length <= LONGEST_CHAIN) arrangeAsChain(object, leaves);
  else settleInLedger(object, LedgerShape.of(leaves));
}

function ownLeaves(object: JsonnetObject): JsonnetObject[] {
  return object.shape instanceof LedgerShape ? object.shape.ownLeaves() : (object.leaves ?? leavesOf(object));
}

/** Every leaf, bottom first. */
function leavesOf(object: JsonnetObject): JsonnetObject[] {
  checkLayerCount(object.layerCount);
  const leaves = new Array<JsonnetObject>(object.layerCount);
  let free = leaves.length;
  // Sums lean left, so the walk goes down that edge, and keeps a list only for a right operand that is a sum.
  let pending: JsonnetObject[] | null = null;
  for (let part: JsonnetObject | undefined = object; part !== undefined; ) {
    const right: JsonnetObject | null = part.right;
    if (right === null) {
      if (part.layer !== null) leaves[--free] = part;
      else {
        const known = ownLeaves(part);
        for (let index = known.length - 1; index >= 0; index--) leaves[--free] = known[index];
      }
      part = pending?.pop();
    } else if (right.layer !== null) {
      leaves[--free] = right;
      part = part.left as JsonnetObject;
    } else {
      pending ??= [];
      pending.push(part.left as JsonnetObject);
      part = right;
    }
  }
  return free === 0 ? leaves : leaves.slice(free);
}

function checkLayerCount(count: number): void {
  if (count > MOST_LAYERS) fail(`An object is the sum of more than ${MOST_LAYERS} objects.`);
}
