// Numbers as Go checks and prints them.

import { fail } from './failure.ts';
import { asNumber, type Value } from './values.ts';

export function checked(result: number): number {
  if (Number.isFinite(result)) return result;
  return fail(Number.isNaN(result) ? 'Not a number' : 'Overflow');
}

/** go-jsonnet's integer arguments are those of 32 bits. */
export function asInteger(value: Value): number {
  const number = asNumber(value);
  return (number | 0) === number ? number | 0 : fail(`Expected an integer, but got ${describeNumber(number)}`);
}

/** Go's conversion to int64 on amd64, where whatever is out of range becomes the least integer. */
export function toInt64(number: number): bigint {
  return Math.abs(number) < 2 ** 63 ? BigInt(Math.trunc(number)) : -(2n ** 63n);
}

/** How a number is output: an integer with all its digits, anything else as `%.17g`. */
export function formatNumber(number: number): string {
  if (Number.isSafeInteger(number)) return number === 0 && 1 / number < 0 ? '-0' : `${number}`;
  if (Number.isInteger(number)) return BigInt(number).toString();
  if (!Number.isFinite(number)) return formatInfinity(number);

  let scientific = number.toExponential(16);
  // JavaScript rounds an exact tie away from zero and Go to even. Only a number with few binary digits can tie.
  if (Number.isInteger(number * 2 ** 60)) {
    const tie = /^(-?\d\.\d{15}[02468])50*(e.*)$/.exec(number.toExponential(80));
    if (tie !== null) scientific = tie[1] + tie[2];
  }
  return layOut(scientific, -4, 17);
}

/** The fewest digits that read back as the same number, never with an exponent. */
export function formatShortest(number: number): string {
  if (Number.isSafeInteger(number) || !Number.isFinite(number)) return formatNumber(number);
  return layOut(number.toExponential(), Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY);
}

/** Go's `%v`, which its messages use. */
export function describeNumber(number: number): string {
  return number === 0 || !Number.isFinite(number) ? formatNumber(number) : layOut(number.toExponential(), -4, 6);
}

/** `std.sum` does not check for overflow, so an infinity, or the sum of two, can reach the output. */
function formatInfinity(number: number): string {
  return number > 0 ? '+Inf' : number < 0 ? '-Inf' : 'NaN';
}

/** Rewrites the result of `toExponential` without trailing zeros, and without an exponent if that is in the range. */
function layOut(scientific: string, lowest: number, limit: number): string {
  const sign = scientific[0] === '-' ? '-' : '';
  const mark = scientific.indexOf('e');
  const exponent = Number(scientific.slice(mark + 1));
  let end = mark;
  while (scientific[end - 1] === '0') end--;
  const first = scientific[sign.length];
  const rest = scientific.slice(sign.length + 2, end);

  if (exponent < lowest || exponent >= limit) {
    const power = `${exponent < 0 ? '-' : '+'}${`${Math.abs(exponent)}`.padStart(2, '0')}`;
    return `${sign}${first}${rest === '' ? '' : '.'}${rest}e${power}`;
  }
  if (exponent < 0) return `${sign}0.${'0'.repeat(-exponent - 1)}${first}${rest}`;
  if (rest.length <= exponent) return sign + first + rest.padEnd(exponent, '0');
  return `${sign}${first}${rest.slice(0, exponent)}.${rest.slice(exponent)}`;
}
