// How keys that are not strings become field names.

import { LARGEST_SIGNED, type Scalar } from './resolve.ts';

/** 2^-12, the one float whose tie Go breaks towards the odd digit. */
const TIE_ROUNDED_UP = 0.000244140625;

/** The field name for `key`. Go has none for null, nor for an integer that fits only an unsigned 64-bit word. */
export function fieldName(key: Scalar): string | undefined {
  if (key === null || (typeof key === 'bigint' && key > LARGEST_SIGNED)) return undefined;
  return typeof key === 'number' ? formatSingle(Math.fround(key)) : String(key);
}

/** Go's shortest `%g` form of a single-precision float, with YAML's words for what is not finite. */
function formatSingle(value: number): string {
  if (Number.isNaN(value)) return '.nan';
  if (value < 0 || Object.is(value, -0)) return '-' + formatSingle(-value);
  if (value === Infinity) return '.inf';
  if (value === 0) return '0';
  const shortest = shortestDecimal(value);
  if (shortest >= 1e-4 && shortest < 1e6) return String(shortest);
  return shortest.toExponential().replace(/(?<=[+-])\d$/, '0$&');
}

/** The decimal of fewest digits that rounds to `value`; of two the nearer, and at a tie the even one. */
function shortestDecimal(value: number): number {
  const [mantissa, exponent] = value.toExponential(100).split('e');
  const digits = mantissa.replace('.', '');
  for (let length = 1; ; length++) {
    const below = Number(digits.slice(0, length));
    const rest = Number('0.' + digits.slice(length));
    const prefersAbove = rest > 0.5 || (rest === 0.5 && (below % 2 === 1 || value === TIE_ROUNDED_UP));
    for (const candidate of prefersAbove ? [below + 1, below] : [below, below + 1]) {
      const decimal = Number(`${candidate}e${Number(exponent) + 1 - length}`);
      if (Math.fround(decimal) === value) return decimal;
    }
  }
}
