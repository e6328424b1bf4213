// Which definitions made a field's value. All is read from what evaluation has left behind in the object.

import { blockOf, Role } from '../../compiler/bytecode/block.ts';
import type { Source, Span } from '../../compiler/source.ts';
import { Cell, Kind, type NodeIndex } from '../../compiler/syntax/tree.ts';
import { delay, force } from '../machine/laziness.ts';
import { shapeOf } from '../objects/arrange.ts';
import { LayerKind } from '../objects/layer.ts';
import { originOf } from '../objects/origins.ts';
import type { Definition } from '../objects/shape.ts';
import { definitionsFrom } from '../objects/source-order.ts';
import { type Frame, isText, JsonnetObject, type Value } from '../values/values.ts';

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
      if (origin === undefined) {
        contributions.push({
          standing: !isLive ? 'overridden' : contributions.length === 0 ? 'winning' : 'merged',
          place: placeOf(definition),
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
      isLive &&= definition.plusSuper || readsSuper(definition, name);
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

function placeOf(definition: Definition): Contribution['place'] {
  const { template } = definition.layer;
  if (template === null) return null;
  const span = template.unit.tree.span(template.fields[fieldIndex(definition)]);
  return span.start === span.end ? null : { source: template.unit.source, span };
}

/** Whether the field, or a local of its object, may read the field of its own name from `super`. */
function readsSuper(definition: Definition, name: string): boolean {
  const { template } = definition.layer;
  if (!definition.bound || !template?.readsSuper) return false;
  const { tree } = template.unit;
  const { cells } = tree;
  const readsName = (node: NodeIndex): boolean => {
    const kind: Kind = cells[node];
    if ((kind !== Kind.SuperMember && kind !== Kind.SuperIndex) || cells[node + Cell.Binding] !== template.node)
      return false;
    if (kind === Kind.SuperMember) return tree.name(node) === name;
    const index = cells[node + Cell.First];
    return cells[index] !== Kind.String || tree.string(index) === name;
  };
  // Each member stands after all that is inside it.
  let node = cells[template.node + Cell.From];
  for (const member of tree.list(cells[template.node + Cell.List])) {
    const counts = cells[member] === Kind.ObjectLocal || member === template.fields[fieldIndex(definition)];
    for (; node < member; node += Cell.Count) if (counts && readsName(node)) return true;
  }
  return false;
}

/** It evaluates again what the field did, and all that this can force is known by now. */
function referenceOf(object: JsonnetObject, definition: Definition): Reference | null {
  const { block, layer, bound, plusSuper, firstSlot } = definition;
  if (!block || plusSuper || layer.kind !== LayerKind.Literal) return null;
  const { node, unit } = block;
  const { cells, words } = unit.tree;
  if (cells[node] !== Kind.Member && cells[node] !== Kind.Index) return null;
  const frame = bound ? object.memo?.[firstSlot + layer.names.length] : leafOf(object, definition).captured;
  const evaluate = (part: NodeIndex): Value =>
    force(delay(blockOf(unit, part, block.level, Role.Argument, ''), frame as Frame));
  const target = evaluate(cells[node + Cell.Target]);
  const key = cells[node] === Kind.Member ? words.text(cells[node + Cell.Second]) : evaluate(cells[node + Cell.Second]);
  if (!(target instanceof JsonnetObject) || !isText(key)) return null;
  const { start, end } = unit.tree.span(node);
  return { object: target, name: key.toString(), text: unit.source.text.slice(start, end) };
}
