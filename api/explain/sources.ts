// Which of the places that a value was made from to name first.

import { formatLocation } from '../../compiler/source.ts';
import type { JsonValue } from '../options.ts';
import type { Origin, ValueSource } from './explanation.ts';

/** A `%` directive, which does not show in the result as it is written. */
const DIRECTIVE = /%(?:\([^)]*\))?[-#0 +]*[\d*]*(?:\.[\d*]*)?[a-zA-Z%]/;

/** The origins that have no inputs, each once. */
export function sourcesOf(root: Origin, value: JsonValue | undefined): ValueSource[] {
  const leaves = new Map<string, Origin>();
  const gather = (origin: Origin): void => {
    const key = origin.location === null ? `${origin.kind} ${origin.name}` : formatLocation(origin.location);
    if (origin.inputs.length > 0) origin.inputs.forEach(gather);
    else if (!leaves.has(key)) leaves.set(key, origin);
  };
  gather(root);
  const ranked = Array.from(leaves.values(), (origin) => ({ origin, merits: meritsOf(origin, value) }));
  // Layers of an object or array keep their order.
  if (typeof value !== 'object') ranked.sort((one, other) => compare(other.merits, one.merits));
  return ranked.map(({ origin: { steps, inputs, partial, ...source } }) => source);
}

/** Weightiest first. */
function meritsOf(origin: Origin, result: JsonValue | undefined): number[] {
  const { kind, value, library, steps, location } = origin;
  const isGiven = kind !== 'literal' && kind !== 'computed' && kind !== 'unknown';
  const shown = typeof result === 'string' ? shownLength(value, result) : Number(value !== undefined);
  // What stands right in the computation is glue, like a prefix or a factor, unless it is a whole text.
  const isSetting = steps.length > 0 || location?.begin.line !== location?.end.line;
  return [Number(isGiven || shown > 0), Number(!library), Number(isSetting), isGiven ? Infinity : shown];
}

/** How many of a literal's letters and digits can be seen in the result. */
function shownLength(value: Origin['value'], result: string): number {
  if (value === undefined) return 0;
  const pieces = String(value)
    .split(DIRECTIVE)
    .flatMap((piece) => piece.split(/["\n]/));
  const seen = pieces.filter((piece) => result.includes(piece));
  return seen.join('').replace(/[^\p{L}\p{N}]/gu, '').length;
}

function compare(one: readonly number[], other: readonly number[]): number {
  const index = one.findIndex((merit, position) => merit !== other[position]);
  return index < 0 ? 0 : one[index] - other[index];
}
