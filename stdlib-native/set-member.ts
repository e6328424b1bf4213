// `std.setMember`. go-jsonnet walks the array up to the first key that is not below the one wanted. That shows: in its
// answer for an array that is no set, and in which elements it evaluates. So we walk too, but remember the keys that
// were passed, for as long as they ascend. A later search skips those by halves, and walks on from where it lands.

import { call } from '../vm/machine/calls.ts';
import { capturedBy, haveSameCaptures } from '../vm/machine/captures.ts';
import { compare, equals } from '../vm/machine/comparison.ts';
import { machine } from '../vm/machine/interpreter.ts';
import { deferred, force } from '../vm/machine/laziness.ts';
import { resumable } from '../vm/machine/suspension.ts';
import { burn } from '../vm/values/fuel.ts';
import { type Stem, stemOf } from '../vm/values/lists.ts';
import { asClosure, type Closure, isText, type Lazy, type List, type Value } from '../vm/values/values.ts';
import { traceCount } from './environment.ts';

/** A shorter array is walked in less time than it takes to look it up. */
const WORTH_REMEMBERING = 32;

/** An element's key, not yet computed. */
export function lazyKey(element: Lazy, keyOf: Lazy | undefined): Lazy {
  return keyOf === undefined ? element : deferred(() => call(asClosure(force(keyOf)), element));
}

/** Equal keys need not have an order: two equal objects match, and only unequal ones are an error. */
export function compareKeys(lazyLeft: Lazy, lazyRight: Lazy): number {
  burn(1);
  const left = force(lazyLeft);
  const right = force(lazyRight);
  if (equals(left, right)) return 0;
  return compare(left, right) < 0 ? -1 : 1;
}

export function isSetMember(element: Lazy, set: List, keyOf: Lazy | undefined): Value {
  if (set.length === 0) return false;
  const lazyWanted = lazyKey(element, keyOf);
  let ascent: Ascent | null = null;
  let position = -1;
  let key: Lazy | undefined;
  let tracesBefore = 0;
  return resumable(() => {
    const wanted = force(lazyWanted);
    if (position < 0) {
      ascent = set.length < WORTH_REMEMBERING ? null : new Ascent(set, keyOf === undefined ? null : force(keyOf));
      position = ascent?.countBelow(wanted) ?? 0;
    }
    for (; position < set.length; position++) {
      if (key === undefined) {
        key = lazyKey(set.at(position), keyOf);
        tracesBefore = traceCount();
      }
      const order = compareKeys(wanted, key);
      // A key that traces must be computed by each search that passes it.
      if (keyOf === undefined || traceCount() === tracesBefore) ascent?.note(position, force(key));
      if (order <= 0) return order === 0;
      key = undefined;
    }
    return false;
  });
}

/** Keys that are known to ascend: all numbers, or all strings. To compare other values may evaluate their members. */
interface Run {
  /** Where in the stem's store the first of them stands. */
  readonly start: number;
  readonly keys: Value[];
  readonly captured: readonly unknown[];
}

const areComparable = (left: Value, right: Value): boolean =>
  typeof left === 'number' ? typeof right === 'number' : isText(left) && isText(right);

/** What is known of one array's keys. Arrays that were sliced from it or grown from it share the knowledge. */
class Ascent {
  private readonly stem: Stem;
  private readonly run: Run;

  /** `keyOf` is a function, since it has given a key. Each search may bring a new closure of the same code. */
  constructor(set: List, keyOf: Value) {
    const stem = stemOf(set);
    const closure = keyOf as Closure | null;
    const captured = closure === null ? [] : capturedBy(closure);
    const runs = runsIn(stem.store);
    let run = runs.get(closure?.block);
    const reaches = run !== undefined && run.start <= stem.start && stem.start <= run.start + run.keys.length;
    if (run === undefined || !reaches || !haveSameCaptures(run.captured, captured)) {
      run = { start: stem.start, keys: [], captured };
      runs.set(closure?.block, run);
    }
    this.stem = stem;
    this.run = run;
  }

  /** How many of the first keys are known to be below `wanted`. */
  countBelow(wanted: Value): number {
    const { keys, start } = this.run;
    if (keys.length === 0 || !areComparable(keys[0], wanted)) return 0;
    const offset = this.stem.start - start;
    let low = offset;
    let high = Math.min(keys.length, offset + this.stem.length);
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compare(keys[middle], wanted) < 0) low = middle + 1;
      else high = middle;
    }
    return low - offset;
  }

  note(position: number, key: Value): void {
    const { keys, start } = this.run;
    if (position >= this.stem.length || this.stem.start + position !== start + keys.length) return;
    const last = keys.length === 0 ? key : keys[keys.length - 1];
    if (areComparable(last, key) && compare(last, key) <= 0) keys.push(key);
  }
}

/** By the code of the key function. They last for one evaluation, since a key may depend on a variable or a file. */
function runsIn(store: object): Map<unknown, Run> {
  machine.findings ??= new WeakMap();
  let runs = machine.findings.get(store) as Map<unknown, Run> | undefined;
  if (runs === undefined) {
    runs = new Map();
    machine.findings.set(store, runs);
  }
  return runs;
}
