// Jsonnet counts, slices and orders strings by code point, and JavaScript by UTF-16 unit. The two agree unless a
// string has surrogates. Strings are always well formed: whatever makes one replaces a lone surrogate.

import { LongString } from './long-string.ts';
import type { Text } from './values.ts';

/** From this many UTF-16 units on, a string is worth the bookkeeping of long-string.ts. */
const LONG = 1024;

const SURROGATE = /[\ud800-\udfff]/;

export function hasSurrogates(text: string): boolean {
  return SURROGATE.test(text);
}

export function concatenate(left: Text, right: Text): Text {
  if (typeof left === 'string') {
    if (typeof right !== 'string') return right.surround(left, '');
    const text = left + right;
    return text.length < LONG ? text : LongString.of(text);
  }
  if (typeof right === 'string' || left.measured() >= right.measured()) return left.surround('', right.toString());
  return right.surround(left.toString(), '');
}

// The last few long strings that came from elsewhere (a literal, a file, `std.join`) and were measured or indexed.
// Without them a loop over such a string would scan it once for every character.
const RECENT_COUNT = 4;
const recentStrings: string[] = new Array<string>(RECENT_COUNT).fill('');
const recentForms: Text[] = new Array<Text>(RECENT_COUNT).fill('');
let oldestRecent = 0;

/** A form in which positions are code points: a plain string only if it has no surrogates. */
function indexable(text: Text): Text {
  if (typeof text !== 'string') return text;
  if (text.length < LONG) return SURROGATE.test(text) ? LongString.of(text) : text;
  const known = recentStrings.indexOf(text);
  return known >= 0 ? recentForms[known] : remember(text, SURROGATE.test(text) ? LongString.of(text) : text);
}

function remember(text: string, form: Text): Text {
  recentStrings[oldestRecent] = text;
  recentForms[oldestRecent] = form;
  oldestRecent = (oldestRecent + 1) % RECENT_COUNT;
  return form;
}

export function lengthOf(text: Text): number {
  const form = indexable(text);
  return typeof form === 'string' ? form.length : form.length();
}

/** The code points from `from` up to `to`, which must lie within the string and in order. */
export function substring(text: Text, from: number, to: number): Text {
  const form = indexable(text);
  if (typeof form === 'string') {
    const part = form.slice(from, to);
    // A recursion on the rest of a string would have each rest scanned anew.
    return part.length < LONG ? part : remember(part, part);
  }
  const part = form.slice(from, to);
  return to - from < LONG ? part.toString() : part;
}

export function characters(text: string): string[] {
  return SURROGATE.test(text) ? Array.from(text) : text.split('');
}

export function compareStrings(left: string, right: string): number {
  if (left === right) return 0;
  if (!SURROGATE.test(left) && !SURROGATE.test(right)) return left < right ? -1 : 1;
  let index = 0;
  while (left.charCodeAt(index) === right.charCodeAt(index)) index++;
  return (left.codePointAt(index) ?? -1) < (right.codePointAt(index) ?? -1) ? -1 : 1;
}

/** The built-in sort takes longer to start than insertion takes for this many. */
const FEW_STRINGS = 6;

/** Sorts in place, by code point. */
export function sortStrings(strings: string[]): string[] {
  if (strings.length < 2) return strings;
  if (SURROGATE.test(strings.join(''))) return strings.sort(compareStrings);
  if (strings.length > FEW_STRINGS) return strings.sort();
  for (let sorted = 1; sorted < strings.length; sorted++) {
    const next = strings[sorted];
    let place = sorted;
    for (; place > 0 && strings[place - 1] > next; place--) strings[place] = strings[place - 1];
    strings[place] = next;
  }
  return strings;
}

export function equalTexts(left: Text, right: Text): boolean {
  // Comparing with a short string, as in `rest == ''`, must not join a long one up.
  if (typeof left === 'string' && left.length < LONG) return left === right;
  if (typeof right === 'string' && right.length < LONG) return false;
  return left.toString() === right.toString();
}

/** Replaces lone surrogates, as Go does wherever it decodes text. */
export function wellFormed(text: string): string {
  return SURROGATE.test(text) ? text.replace(/\p{Surrogate}/gu, '\ufffd') : text;
}
