// The ways to make an object. None of them evaluates or copies a field.

import type { ObjectTemplate } from '../../compiler/bytecode/block.ts';
import { fail } from '../values/failure.ts';
import { quote } from '../values/quote.ts';
import {
  asString,
  type Frame,
  isText,
  JsonnetObject,
  type Lazy,
  ObjectFlag,
  typeName,
  type Value,
} from '../values/values.ts';
import { layerCountOf } from './arrange.ts';
import { shapeOfLeaf } from './chain-shape.ts';
import { Layer, LayerCache, LayerKind } from './layer.ts';
import { RemovalLayer } from './removals.ts';
import { thresholds } from './thresholds.ts';

/** How many computed names a site remembers, and how many names all data objects together. */
const NAMES_PER_SITE = 256;
const DATA_NAMES = 16384;

const CONTRIBUTES = ObjectFlag.HasFields | ObjectFlag.HasAssertions;

let dataLayers = new LayerCache(DATA_NAMES);

let emptyObject: JsonnetObject | null = null;

function nothing(): JsonnetObject {
  emptyObject ??= readyObject([], []);
  return emptyObject;
}

/** All sessions share these, and their shapes hold on to the code that has extended them, long after its session. */
export function forgetSharedLayers(): void {
  dataLayers = new LayerCache(DATA_NAMES);
  emptyObject = null;
}

export function leafOf(layer: Layer, contents: unknown[] | null): JsonnetObject {
  return new JsonnetObject(layer.flags, layer, contents, null, 1);
}

export function sumOf(left: JsonnetObject, right: JsonnetObject): JsonnetObject {
  const flags = ((left.flags | right.flags) & ~ObjectFlag.Extended) | ObjectFlag.Unopened;
  // Even an empty layer changes what a removal means.
  if (!(flags & ObjectFlag.HasRemovals)) {
    // `if condition then { ... } else {}` is everywhere. Adding nothing keeps the other operand, and its memo.
    if (!(right.flags & CONTRIBUTES)) return left;
    if (!(left.flags & CONTRIBUTES) && !(right.flags & ObjectFlag.ReadsSuper)) return right;
    // The upper copy hides the lower one wholly, unless it looks down.
    if (left === right && !(flags & ObjectFlag.ReadsSuper)) return left;
  }
  const layerCount = left.layerCount + right.layerCount;
  if (layerCount <= thresholds.longestBranchingChain || staysSmall(left, right)) {
    return new JsonnetObject(flags, null, left, right, layerCount);
  }
  return new JsonnetObject(flags | ObjectFlag.Large, null, left, right, 0);
}

function staysSmall(left: JsonnetObject, right: JsonnetObject): boolean {
  const longer = left.layerCount >= right.layerCount ? left : right;
  const wasExtended = longer.flags & ObjectFlag.Extended;
  longer.flags |= ObjectFlag.Extended;
  return !wasExtended && left.layerCount + right.layerCount <= thresholds.longestChain;
}

export function withoutFields(
  object: JsonnetObject,
  names: readonly string[],
  kind: LayerKind.Removal | LayerKind.Erasure,
): JsonnetObject {
  return sumOf(object, leafOf(new RemovalLayer(kind, names, layerCountOf(object)), null));
}

export function objectLiteral(template: ObjectTemplate, frame: Frame | null): JsonnetObject {
  if (template.isEmpty) return nothing();
  template.cache ??= new Layer(LayerKind.Literal, template.names, template, true);
  const layer = template.cache as Layer;
  return new JsonnetObject(layer.flags, layer, frame, null, 1);
}

/** The computed keys are on the stack from `first` on, except for the last. */
export function computedObject(
  template: ObjectTemplate,
  frame: Frame | null,
  stack: readonly unknown[],
  first: number,
  last: Value,
): JsonnetObject {
  if (template.names.length === 1 && last === null && !template.hasAssertions) return nothing();
  const keys = new Array<string | null>(template.computedCount);
  for (let index = 0; index < keys.length - 1; index++) keys[index] = asKey(stack[first + index] as Value);
  keys[keys.length - 1] = asKey(last);
  return leafOf(layerFor(LayerKind.Literal, template, keys), frame);
}

/** `results` alternates between a field's name and its frame. */
export function comprehendedObject(template: ObjectTemplate, results: readonly unknown[]): JsonnetObject {
  const names: string[] = [];
  const frames: unknown[] = [];
  for (let index = 0; index < results.length; index += 2) {
    names.push(results[index] as string);
    frames.push(results[index + 1]);
  }
  return leafOf(layerFor(LayerKind.Comprehension, template, names), frames);
}

/** An object whose fields do not depend on it. The names must be distinct. */
export function dataObject(names: readonly string[], values: Lazy[]): JsonnetObject {
  const node = dataLayers.find(names);
  if (node === null) return leafOf(new Layer(LayerKind.Data, names, null, false), values);
  node.layer ??= new Layer(LayerKind.Data, names, null, true);
  return leafOf(node.layer, values);
}

/** Likewise, when no value is a thunk. The values are then the object's memo, and it is ready to be read. */
export function readyObject(names: readonly string[], values: Value[]): JsonnetObject {
  const object = dataObject(names, values);
  object.shape = shapeOfLeaf(object.layer as Layer);
  object.memo = values;
  object.flags &= ~ObjectFlag.Unopened;
  return object;
}

export function asKey(key: Value): string | null {
  if (key === null || typeof key === 'string') return key;
  return isText(key) ? asString(key) : fail(`Field name must be string, got ${typeName(key)}`);
}

function layerFor(kind: LayerKind, template: ObjectTemplate, keys: (string | null)[]): Layer {
  template.cache ??= new LayerCache(NAMES_PER_SITE);
  const node = (template.cache as LayerCache).find(keys);
  if (node !== null && node.layer !== null) return node.layer;

  const layer = new Layer(
    kind,
    kind === LayerKind.Literal ? fillIn(template.names, keys) : keys,
    template,
    node !== null,
  );
  const duplicate = layer.duplicate();
  if (duplicate !== undefined) fail(`Duplicate field name: ${quote(duplicate)}`);
  if (node !== null) node.layer = layer;
  return layer;
}

function fillIn(names: readonly (string | null)[], keys: (string | null)[]): (string | null)[] {
  if (names.length === keys.length) return keys;
  let next = 0;
  return names.map((name) => name ?? keys[next++]);
}
