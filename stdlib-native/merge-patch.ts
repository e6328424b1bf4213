// `std.mergePatch`, which is RFC 7396. The patch's own fields are computed at once, to find the nulls; all else waits
// until it is read. The result is data: its fields are visible, and none follows a later override of another.

import { currentContext } from '../vm/machine/context.ts';
import { deferred, force } from '../vm/machine/laziness.ts';
import { dataCoreOf, shapeOf } from '../vm/objects/arrange.ts';
import { dataObject, sumOf, withoutFields } from '../vm/objects/construct.ts';
import { delayDefinition, readDefinition } from '../vm/objects/fields.ts';
import { holderOf } from '../vm/objects/inspect.ts';
import { LayerKind } from '../vm/objects/layer.ts';
import { derivedObject } from '../vm/objects/origins.ts';
import type { Definition } from '../vm/objects/shape.ts';
import { thresholds } from '../vm/objects/thresholds.ts';
import { burn } from '../vm/values/fuel.ts';
import { JsonnetObject, type Lazy, ObjectFlag, type Value } from '../vm/values/values.ts';

/** For a large target that is not data, its visible fields as data. One target may be patched in many ways. */
const snapshots = new WeakMap<JsonnetObject, JsonnetObject>();

export function mergePatch(lazyTarget: Lazy, patch: Value): Value {
  if (!(patch instanceof JsonnetObject)) return patch;
  const target = force(lazyTarget);
  if (!(target instanceof JsonnetObject)) return patchCopy(null, patch);
  // An origin belongs to one layer, and must account for all of the result.
  const isCopied = shapeOf(target).visibleCount() <= thresholds.widestCopied || currentContext().keepsOrigins;
  return isCopied ? patchCopy(target, patch) : patchWithLayers(asData(target), patch);
}

function patchCopy(target: JsonnetObject | null, patch: JsonnetObject): JsonnetObject {
  const fields = new Map<string, Lazy>();
  if (target !== null) {
    const { names, definitions } = shapeOf(target).listing(false);
    burn(names.length);
    for (let position = 0; position < names.length; position++) {
      fields.set(names[position], carried(target, definitions[position]));
    }
  }
  const { names, definitions } = shapeOf(patch).listing(false);
  for (let position = 0; position < names.length; position++) {
    const change = readDefinition(patch, definitions[position]);
    if (change === null) fields.delete(names[position]);
    else fields.set(names[position], patched(fields.get(names[position]) ?? null, change));
  }
  const sources = target === null ? [patch] : [target, patch];
  return derivedObject(Array.from(fields.keys()), Array.from(fields.values()), { builtin: 'mergePatch', sources });
}

/** Takes time in proportion to the patch alone, so a fold of patches is linear. */
function patchWithLayers(target: JsonnetObject, patch: JsonnetObject): JsonnetObject {
  const { names, definitions } = shapeOf(patch).listing(false);
  const changed: string[] = [];
  const values: Lazy[] = [];
  const erased: string[] = [];
  for (let position = 0; position < names.length; position++) {
    const change = readDefinition(patch, definitions[position]);
    const old = shapeOf(target).find(names[position]);
    if (change !== null) {
      changed.push(names[position]);
      values.push(patched(old === null ? null : carried(target, old), change));
    } else if (old !== null) erased.push(names[position]);
  }
  return amended(target, erased, changed, values);
}

function asData(target: JsonnetObject): JsonnetObject {
  if (!(target.flags & ObjectFlag.NotData)) return target;
  let snapshot = snapshots.get(target);
  if (snapshot === undefined) {
    snapshot = snapshotOf(target);
    snapshots.set(target, snapshot);
  }
  return snapshot;
}

/** In a fold that patches and extends in turn, most of the target is data already, and is kept. */
function snapshotOf(target: JsonnetObject): JsonnetObject {
  const shape = shapeOf(target);
  // Reading any field must check the target's assertions.
  const core = target.flags & ObjectFlag.HasAssertions ? null : dataCoreOf(target);
  const names = core === null ? shape.listing(false).names : core.otherNames.filter((name) => shape.has(name, false));
  burn(names.length);
  const values = names.map((name) => carried(target, shape.find(name) as Definition));
  if (core === null) return dataObject(names, values);
  const hidden = core.otherNames.filter((name) => !shape.has(name, false));
  return amended(core.data, hidden, names, values);
}

function amended(data: JsonnetObject, erased: string[], changed: string[], values: Lazy[]): JsonnetObject {
  const kept = erased.length === 0 ? data : withoutFields(data, erased, LayerKind.Erasure);
  return changed.length === 0 ? kept : sumOf(kept, dataObject(changed, values));
}

/** Data is handed on as it is. A thunk around it at each step of a fold would make a chain as long as the fold. */
function carried(target: JsonnetObject, definition: Definition): Lazy {
  // Where a value came from is told by what has been read in each source.
  const mustBeRead = target.flags & ObjectFlag.HasAssertions || currentContext().keepsOrigins;
  if (mustBeRead || definition.layer.template !== null) return delayDefinition(target, definition);
  return (holderOf(target, definition).contents as Lazy[])[definition.index];
}

/** go-jsonnet computes the old value even when the new one replaces it, so an error there must show. */
function patched(old: Lazy, change: Value): Lazy {
  return deferred(() => mergePatch(force(old), change));
}
