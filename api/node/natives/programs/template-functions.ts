// The functions of Go's templates and of Sprig that are of use in a name.

import { describeNumber } from '../../../../vm/values/numbers.ts';
import { type Data, expect, isFields } from '../data.ts';

/** A missing field is undefined. */
export type Operand = Data | undefined;

const LOWER = String.raw`[\p{Ll}\p{Lm}\p{Lt}]`;
const LETTERS = String.raw`\p{Lu}+(?=\p{Lu}${LOWER})|\p{Lu}{2,}|\p{Lu}${LOWER}*|${LOWER}+|[^\p{Lu}\p{Ll}\p{N}]+`;
/** A number ends the word before it, as in `Bld4`, unless small letters follow, as in `2xx`. */
const WORD = new RegExp(String.raw`\p{N}(?:\p{N}|${LOWER})*|(?:${LETTERS})(?:\p{N}+(?!\p{N}|${LOWER}))?`, 'gu');

function separateWords(name: string, separator: string): string {
  return name.replace(/([-_\s]+)|(\p{P}+)|[^\s\p{P}]+/gu, (run, gap?: string, punctuation?: string) =>
    gap ? separator.repeat(gap.length) : (punctuation ?? (run.match(WORD) as string[]).join(separator).toLowerCase()),
  );
}

export function isTrue(value: Operand): boolean {
  return typeof value === 'object' && value !== null ? Object.keys(value).length > 0 : Boolean(value);
}

export function show(value: Operand): string {
  if (value === null || value === undefined) return '<nil>';
  if (typeof value === 'object') throw new Error('an array or an object cannot be part of a name');
  return typeof value === 'number' ? describeNumber(value) : String(value);
}

export function member(value: Operand, key: Operand): Operand {
  if (value === undefined) return undefined;
  if (Array.isArray(value)) return value[expect(key, 'number', 'an index')];
  const name = expect(key, 'string', 'a key');
  if (!isFields(value)) throw new Error(`${show(value)} has no field ${name}`);
  return Object.hasOwn(value, name) ? value[name] : undefined;
}

function print(...values: Operand[]): string {
  const isSpaced = (index: number): boolean =>
    index > 0 && typeof values[index] !== 'string' && typeof values[index - 1] !== 'string';
  return values.map((value, index) => (isSpaced(index) ? ' ' : '') + show(value)).join('');
}

function printf(format: Operand, ...values: Operand[]): string {
  const text = expect(format, 'string', "printf's format").replace(/%.?/g, (verb) => {
    if (verb === '%%') return '%';
    if (verb !== '%s' && verb !== '%v') throw new Error(`printf has %s and %v here, but not ${verb}`);
    if (values.length === 0) throw new Error('printf has too few values');
    const value = values.shift() ?? null;
    if (verb === '%v') return show(value);
    return value === null ? '%!s(<nil>)' : expect(value, 'string', 'the value for %s');
  });
  if (values.length > 0) throw new Error('printf has too many values');
  return text;
}

function onStrings(call: (...texts: string[]) => Operand): (...values: Operand[]) => Operand {
  return (...values) => {
    if (values.length !== call.length) throw new Error(`it takes ${call.length} arguments, not ${values.length}`);
    return call(...values.map((value) => expect(value, 'string', 'the argument')));
  };
}

export const FUNCTIONS: Record<string, (...values: Operand[]) => Operand> = {
  print,
  printf,
  toString: show,
  index: (value, ...keys) => keys.reduce<Operand>(member, value),
  default: (fallback, value) => (isTrue(value) ? value : fallback),
  and: (...values) => values.at(values.findIndex((value) => !isTrue(value))),
  or: (...values) => values.at(values.findIndex(isTrue)),
  not: (value) => !isTrue(value),
  eq: (value, ...others) => others.includes(value),
  ne: (left, right) => left !== right,
  snakecase: onStrings((text) => separateWords(text, '_')),
  kebabcase: onStrings((text) => separateWords(text, '-')),
  lower: onStrings((text) => text.toLowerCase()),
  upper: onStrings((text) => text.toUpperCase()),
  trim: onStrings((text) => text.trim()),
  replace: onStrings((old, replacement, text) => text.replaceAll(old, () => replacement)),
  trimPrefix: onStrings((prefix, text) => (text.startsWith(prefix) ? text.slice(prefix.length) : text)),
  trimSuffix: onStrings((suffix, text) => (text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text)),
  trunc: (count, value) => {
    const [length, bytes] = [
      expect(count, 'number', 'the length'),
      Buffer.from(expect(value, 'string', 'the argument')),
    ];
    return (length < 0 ? bytes.subarray(length) : bytes.subarray(0, length)).toString();
  },
};
