// What reading has left behind in an object, for tools. None of this evaluates anything.

import type { Frame, JsonnetObject, Value } from '../values/values.ts';
import { LayerKind } from './layer.ts';
import type { Definition } from './shape.ts';

/** The leaf that holds a definition which was found in the object's shape. */
export function holderOf(object: JsonnetObject, definition: Definition): JsonnetObject {
  if (object.layer !== null) return object;
  return (object.contents === null ? definition.place : object.contents[definition.leaf]) as JsonnetObject;
}

/** The definition's value in this object, with all that a `+:` has added it to, if it has been read. */
export function knownValue(object: JsonnetObject, definition: Definition): Value | undefined {
  return definition.constant !== undefined ? definition.constant : (object.memo?.[definition.slot] as Value);
}

/** The frame in which a written field runs. A bound one has none until it is read, and in a comprehension none stays. */
export function knownFrame(object: JsonnetObject, definition: Definition): Frame | null {
  const { layer, index, bound, firstSlot } = definition;
  if (layer.template === null) return null;
  const isLiteral = layer.kind === LayerKind.Literal;
  if (bound) return isLiteral ? ((object.memo?.[firstSlot + layer.names.length] as Frame) ?? null) : null;
  const { contents } = holderOf(object, definition);
  return isLiteral ? contents : ((contents as unknown[])[index] as Frame);
}
