// From parsed JSON to values.

import { fail } from './failure.ts';
import { listOf } from './lists.ts';
import { readyObject } from './objects/construct.ts';
import { currentSession } from './session.ts';
import { wellFormed } from './strings.ts';
import type { Value } from './values.ts';
import { parseJsonInOrder, writtenOrders } from './written-order.ts';

const SURROGATE_ESCAPE = /\\u[dD][89a-fA-F]/;

export interface Converted {
  value: Value;
  keyCount: number;
}

export function fromData(data: unknown, mayHaveLoneSurrogates: boolean): Converted {
  const root = [data];
  const keepsOrder = currentSession()?.host.keepsOrigins;
  let keyCount = 0;
  // Containers are made first and their members converted in place later, so depth costs no stack.
  const pending: unknown[][] = [root];
  for (let members = pending.pop(); members !== undefined; members = pending.pop()) {
    for (let index = 0; index < members.length; index++) {
      const member = members[index];
      if (typeof member === 'string') {
        if (mayHaveLoneSurrogates) members[index] = wellFormed(member);
      } else if (typeof member === 'number') {
        if (!Number.isFinite(member)) fail('overflow');
      } else if (Array.isArray(member)) {
        const items = member.slice();
        members[index] = listOf(items);
        pending.push(items);
      } else if (member !== null && typeof member === 'object') {
        const record = mayHaveLoneSurrogates ? withWellFormedKeys(member) : member;
        const written = keepsOrder ? writtenOrders.get(member) : undefined;
        const names = written === undefined ? Object.keys(record) : [...new Set(written.map(wellFormed))];
        const values = written === undefined ? Object.values(record) : names.map((name) => (record as never)[name]);
        members[index] = readyObject(names, values as Value[]);
        keyCount += values.length;
        pending.push(values);
      }
    }
  }
  return { value: root[0] as Value, keyCount };
}

function withWellFormedKeys(record: object): object {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [wellFormed(key), value]));
}

/** Throws what `JSON.parse` throws. */
export function fromJson(text: string): Value {
  const data: unknown = JSON.parse(text);
  return fromData(currentSession().host.keepsOrigins ? parseJsonInOrder(text) : data, SURROGATE_ESCAPE.test(text))
    .value;
}

/**
 * The value of a Jsonnet file that is plain JSON, from V8's own parser, with no tree and no code. Where the two
 * languages could disagree (a repeated key, a surrogate escape, a huge number) it gives `undefined`, as for any other text.
 */
export function fromJsonFile(text: string): Value | undefined {
  if (SURROGATE_ESCAPE.test(text)) return undefined;
  try {
    const { value, keyCount } = fromData(JSON.parse(text), false);
    return keyCount === countKeys(text) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Counts the colons that follow a closing quote. A string that begins with a colon counts too, which errs safely. */
function countKeys(text: string): number {
  let count = 0;
  for (let colon = text.indexOf(':'); colon >= 0; colon = text.indexOf(':', colon + 1)) {
    let at = colon - 1;
    while (text.charCodeAt(at) <= 32) at--;
    if (text.charCodeAt(at) !== 34) continue;
    let backslashes = 0;
    while (text.charCodeAt(at - 1 - backslashes) === 92) backslashes++;
    if (backslashes % 2 === 0) count++;
  }
  return count;
}
