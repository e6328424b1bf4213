// Numbers in `%` templates. go-jsonnet gets their digits by floating-point arithmetic, not by exact conversion, and its
// rounding errors show in the output: 1e23 with `%d` is not 99999999999999991611392. So the same sums are done here.

import { asDivisor } from '../../vm/machine/operators.ts';
import { checked, formatNumber } from '../../vm/values/numbers.ts';
import { log, pow } from '../math/powers.ts';
import { repeated } from '../support.ts';
import type { Directive } from './template.ts';

/** `zeroWidth` is the width to fill with zeros, or 0. */
export function renderNumber(
  directive: Directive,
  number: number,
  zeroWidth: number,
  precision: number | null,
): string {
  switch (directive.conversion) {
    case 'f':
      return fixed(directive, number, zeroWidth, precision ?? 6, true);
    case 'e':
      return scientific(directive, number, zeroWidth, precision ?? 6, true);
    case 'g': {
      const significant = precision ?? 6;
      const exponent = exponentOf(number);
      return exponent < -4 || exponent >= significant
        ? scientific(directive, number, zeroWidth, significant - 1, directive.alternate)
        : fixed(directive, number, zeroWidth, significant - Math.max(1, exponent + 1), directive.alternate);
    }
    default:
      return integer(directive, number, zeroWidth, precision ?? 0);
  }
}

function pad(text: string, width: number, filler: string): string {
  return width > text.length ? repeated(filler, Math.ceil(width) - text.length) + text : text;
}

function integer(directive: Directive, number: number, zeroWidth: number, leastDigits: number): string {
  const { conversion, alternate } = directive;
  // Hexadecimal rounds down; the others round towards zero.
  const whole = conversion === 'x' ? Math.floor(number) : Math.trunc(number);
  let lead = whole < 0 ? '-' : directive.positiveSign;
  let digits = digitsOf(Math.abs(whole), conversion === 'd' ? 10 : conversion === 'x' ? 16 : 8);
  if (alternate && conversion === 'x') lead += '0x';
  if (alternate && conversion === 'o' && whole !== 0) digits = `0${digits}`;
  const text = lead + pad(digits, Math.max(zeroWidth - lead.length, leastDigits), '0');
  return directive.upperCase ? text.toUpperCase() : text;
}

function digitsOf(magnitude: number, base: number): string {
  if (Number.isSafeInteger(magnitude)) return base === 10 ? `${magnitude}` : magnitude.toString(base);
  let digits = '';
  for (let rest = magnitude; rest !== 0; rest = checked(Math.floor(rest / base))) {
    digits = (base === 16 ? (rest % base).toString(base) : formatNumber(rest % base)) + digits;
  }
  return digits;
}

function fixed(directive: Directive, number: number, zeroWidth: number, places: number, keepsZeros: boolean): string {
  const scale = checked(pow(10, places));
  const scaled = checked(Math.abs(number) * scale) + 0.5;
  const whole = number === 0 ? 0 : Math.floor(checked(scaled / asDivisor(scale)));
  const hasPoint = places !== 0 || directive.alternate;
  const sign = number < 0 ? '-' : directive.positiveSign;
  const head = sign + pad(digitsOf(whole, 10), zeroWidth - places - Number(hasPoint) - sign.length, '0');
  if (places === 0) return hasPoint ? `${head}.` : head;

  const fraction = Math.floor(scaled) % scale;
  if (fraction === 0 && !keepsZeros) return head;
  const digits = pad(digitsOf(fraction, 10), places, '0');
  return `${head}.${keepsZeros ? digits : digits.replace(/0+$/, '')}`;
}

function scientific(
  directive: Directive,
  number: number,
  zeroWidth: number,
  places: number,
  keepsZeros: boolean,
): string {
  const exponent = exponentOf(number);
  const suffix = `${directive.upperCase ? 'E' : 'e'}${exponent < 0 ? '-' : '+'}${pad(`${Math.abs(exponent)}`, 2, '0')}`;
  // The least numbers lie below the least power of ten that can be held.
  const mantissa = exponent === -324 ? (number * 10) / pow(10, -323) : number / asDivisor(pow(10, exponent));
  return fixed(directive, mantissa, zeroWidth - suffix.length, places, keepsZeros) + suffix;
}

function exponentOf(number: number): number {
  return number === 0 ? 0 : Math.floor(checked(log(Math.abs(number))) / log(10));
}
