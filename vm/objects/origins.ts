// Some builtins make an object out of others. `--preserve-order` and editors need to know out of which.

import { currentContext } from '../machine/context.ts';
import type { JsonnetObject, Lazy } from '../values/values.ts';
import { shapeOf } from './arrange.ts';
import { dataObject } from './construct.ts';
import { inSourceOrder } from './source-order.ts';

export interface Origin {
  /** Lowest first. */
  readonly sources: readonly JsonnetObject[];
}

const origins = new WeakMap<JsonnetObject, Origin>();

/** A `dataObject` whose names are all visible in its sources. */
export function derivedObject(names: readonly string[], values: Lazy[], sources: Origin['sources']): JsonnetObject {
  if (!currentContext().keepsOrigins) return dataObject(names, values);
  const byName = new Map(names.map((name, index) => [name, values[index]]));
  const written = new Set(sources.flatMap((source) => inSourceOrder(shapeOf(source)).names));
  const ordered = [...written].filter((name) => byName.has(name));
  const object = dataObject(
    ordered,
    ordered.map((name) => byName.get(name) as Lazy),
  );
  origins.set(object, { sources });
  return object;
}

export function originOf(leaf: JsonnetObject): Origin | undefined {
  return origins.get(leaf);
}
