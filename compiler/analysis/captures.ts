import { Cell, Kind, type NodeIndex } from '../syntax/tree.ts';
import { Slot } from './slots.ts';

export interface Capture {
  /** That of the frame. */
  readonly level: number;
  readonly slot: number;
}

/** The slots outside a function that its code may read. The code around it must have been emitted. */
export function capturesOf(cells: Int32Array, func: NodeIndex): Capture[] {
  const from = cells[func + Cell.From];
  const captures: Capture[] = [];
  for (let node = from; node < func; node += Cell.Count) {
    const kind: Kind = cells[node];
    if (kind < Kind.Variable || kind > Kind.InSuper) continue;
    const declaration = cells[node + Cell.Binding];
    if (declaration === 0 || (declaration >= from && declaration < func)) continue;
    const level = cells[declaration + Cell.Level];
    captures.push({ level, slot: kind === Kind.Variable ? cells[declaration + Cell.Slot] : Slot.Self });
    if (kind > Kind.Dollar) captures.push({ level, slot: Slot.Below });
  }
  return captures;
}
