// `std.objectRemoveKey` puts a layer without fields on top of an object. It hides one name in the layers of that object,
// and not in those that are later added beneath it.
//
// In go-jsonnet the name stays out of every listing, but reading heeds a removal only when the search starts right at
// it: once another layer is on top, the field can be read again. Programs can see that, so it is kept.

import type { ChainShape } from './chain-shape.ts';
import { Layer, LayerKind } from './layer.ts';
import type { Definition } from './shape.ts';

export class RemovalLayer extends Layer {
  readonly removed: string;
  /** How many layers beneath it belong to the object. */
  readonly span: number;

  constructor(removed: string, span: number) {
    super(LayerKind.Removal, [], null, false);
    this.removed = removed;
    this.span = span;
  }
}

/** The topmost definition that no removal covers. */
export function findListed(top: ChainShape | null, name: string): Definition | null {
  let shape = top;
  while (shape !== null) {
    const definition = shape.findInLayer(name);
    if (definition !== null) return definition;
    shape = shape.layer instanceof RemovalLayer && shape.layer.removed === name ? beneath(shape) : shape.parent;
  }
  return null;
}

export function findReadable(top: ChainShape, name: string): Definition | null {
  const { layer, depth } = top;
  const isRemoved = layer instanceof RemovalLayer && (findListed(top, name)?.leaf ?? -1) < depth - layer.span;
  return (isRemoved ? beneath(top) : top)?.search(name) ?? null;
}

/** The shape below all that a removal covers. */
function beneath(removal: ChainShape): ChainShape | null {
  let shape = removal.parent;
  for (let left = (removal.layer as RemovalLayer).span; left > 0; left--) shape = (shape as ChainShape).parent;
  return shape;
}
