import type { JsonnetObject } from '../values/values.ts';
import type { Definition } from './shape.ts';

/** The leaf that holds a definition which was found in the object's shape. */
export function holderOf(object: JsonnetObject, definition: Definition): JsonnetObject {
  if (object.layer !== null) return object;
  return (object.contents === null ? definition.place : object.contents[definition.leaf]) as JsonnetObject;
}
