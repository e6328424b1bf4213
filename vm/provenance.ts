// Which definitions made a field's value. All is read from what evaluation has left behind in the object.

import { blockOf, type ObjectTemplate, Role } from '../compiler/bytecode/block.ts';
import type { Source } from '../compiler/source.ts';
import type { Node, ObjectField, Span } from '../compiler/syntax/ast.ts';
import { delay, force } from './laziness.ts';
import { shapeOf } from './objects/arrange.ts';
import { LayerKind } from './objects/layer.ts';
import { originOf } from './objects/origins.ts';
import type { Definition } from './objects/shape.ts';
import { definitionsFrom } from './objects/source-order.ts';
import { type Frame, isText, JsonnetObject, type Value } from './values.ts';

export type Standing = 'winning' | 'merged' | 'overridden';

export interface Contribution {
  readonly standing: Standing;
  /** Null for data, which has no source text. */
  readonly place: { readonly source: Source; readonly span: Span } | null;
  /** The builtins that the value came through, innermost first. */
  readonly through: readonly string[];
  /** Where a definition is only the read of another field, this evaluates which. */
  readonly reference: () => Reference | null;
}

export interface Reference {
  readonly object: JsonnetObject;
  readonly name: string;
  readonly text: string;
}

/** Topmost first. The field must have been read. */
export function contributionsTo(object: JsonnetObject, name: string): Contribution[] {
  const contributions: Contribution[] = [];
  const gather = (owner: JsonnetObject, isLiveAtTop: boolean, through: readonly string[]): void => {
    const shape = shapeOf(owner);
    let isLive = isLiveAtTop;
    for (const definition of definitionsFrom(shape, shape.find(name))) {
      // A `super` in a branch that was not taken reads nothing.
      isLive &&= definition.constant !== undefined || owner.memo?.[definition.slot] !== undefined;
      const origin = originOf(leafOf(owner, definition));
      const field = fieldOf(definition);
      if (origin === undefined) {
        contributions.push({
          standing: !isLive ? 'overridden' : contributions.length === 0 ? 'winning' : 'merged',
          place: field === null || field.start === field.end ? null : { source: sourceOf(definition), span: field },
          through,
          reference: () => referenceOf(owner, definition),
        });
      } else {
        // Only `std.mergePatch` has two sources, and it merges nothing but objects.
        const sources = origin.sources.filter((source) => shapeOf(source).has(name, false)).reverse();
        const merges = sources.every((source) => knownValue(source, name) instanceof JsonnetObject);
        for (const [index, source] of sources.entries()) {
          gather(source, isLive && (index === 0 || merges), [origin.builtin, ...through]);
        }
      }
      isLive &&= field !== null && (field.plusSuper || readsSuper(field, name, definition));
    }
  };
  gather(object, true, []);
  return contributions;
}

function knownValue(object: JsonnetObject, name: string): unknown {
  return object.memo?.[(shapeOf(object).find(name) as Definition).slot];
}

function leafOf(object: JsonnetObject, { leaf }: Definition): JsonnetObject {
  return object.leaves?.[leaf] ?? object;
}

function fieldIndex({ layer, index }: Definition): number {
  return layer.kind === LayerKind.Literal ? index : 0;
}

function fieldOf(definition: Definition): ObjectField | null {
  return definition.layer.template?.node.fields[fieldIndex(definition)] ?? null;
}

function sourceOf(definition: Definition): Source {
  return (definition.layer.template as ObjectTemplate).field(fieldIndex(definition)).unit.source;
}

/** Whether the field, or a local of its object, may read the field of its own name from `super`. */
function readsSuper(field: ObjectField, name: string, { layer }: Definition): boolean {
  const { layout, node } = layer.template as ObjectTemplate;
  if (!field.bound || !layout?.readsSuper) return false;
  const pending: unknown[] = [field.value, node.locals];
  while (pending.length > 0) {
    const part = pending.pop();
    if (typeof part !== 'object' || part === null) continue;
    const inner = part as Node;
    if (inner.kind === 'SuperIndex' && inner.binding?.frame === layout) {
      const { index } = inner;
      if (typeof index === 'string' ? index === name : index.kind !== 'LiteralString' || index.value === name)
        return true;
    }
    // The analyser's notes have no `kind`.
    if (Array.isArray(part) || 'kind' in part) for (const member of Object.values(part)) pending.push(member);
  }
  return false;
}

/** It evaluates again what the field did, and all that this can force is known by now. */
function referenceOf(object: JsonnetObject, definition: Definition): Reference | null {
  const { block, layer, bound, plusSuper, firstSlot } = definition;
  const node = block?.node;
  if (!block || node?.kind !== 'Index' || plusSuper || layer.kind !== LayerKind.Literal) return null;
  const frame = bound ? object.memo?.[firstSlot + layer.names.length] : leafOf(object, definition).captured;
  const evaluate = (part: Node): Value =>
    force(delay(blockOf(block.unit, part, block.level, Role.Argument, ''), frame as Frame));
  const target = evaluate(node.target);
  const key = typeof node.index === 'string' ? node.index : evaluate(node.index);
  if (!(target instanceof JsonnetObject) || !isText(key)) return null;
  return { object: target, name: key.toString(), text: block.unit.source.text.slice(node.start, node.end) };
}
