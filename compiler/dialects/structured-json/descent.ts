// Which `>>` rules are on their way down to an object, or through it.

import type { Rule } from './operators.ts';

interface Descending {
  readonly rule: Rule;
  /** How many levels further down it applies. */
  readonly distance: number;
}

/**
 * The rules of nearer objects come first. Equal descents are one object, so that a block which is used in many places,
 * or within itself, is linked only once for each.
 */
export class Descent {
  private readonly rules: readonly Descending[];
  private readonly known: Map<string, Descent>;
  /** The rules that apply to the object itself. */
  readonly arriving: readonly Rule[];
  private belowPlainObject: Descent | null = null;

  constructor(rules: readonly Descending[] = [], known = new Map<string, Descent>()) {
    this.rules = rules;
    this.known = known;
    this.arriving = rules.filter(({ distance }) => distance === 0).map(({ rule }) => rule);
    if (rules.length === 0) known.set('', this);
  }

  /** What comes down to the children of an object that adds these rules. */
  below(added: readonly Rule[]): Descent {
    if (added.length === 0 && this.belowPlainObject !== null) return this.belowPlainObject;
    const rules = [...added.map((rule) => ({ rule, distance: rule.count })), ...this.passing()];
    const below = this.intern(rules.map(({ rule, distance }) => ({ rule, distance: distance - 1 })));
    if (added.length === 0) this.belowPlainObject = below;
    return below;
  }

  /** For a mixin or a block, which is not filled, though the objects written in it may be. */
  withoutArriving(): Descent {
    return this.arriving.length === 0 ? this : this.intern(this.passing());
  }

  private passing(): Descending[] {
    return this.rules.filter(({ distance }) => distance > 0);
  }

  private intern(rules: readonly Descending[]): Descent {
    const key = rules.map(({ rule, distance }) => `${rule.place.start}:${distance}`).join();
    let descent = this.known.get(key);
    if (descent === undefined) {
      descent = new Descent(rules, this.known);
      this.known.set(key, descent);
    }
    return descent;
  }
}
