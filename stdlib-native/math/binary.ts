// Access to the fields of a double. Everything here is exact but for the one rounding of a subnormal result.

const scratch = new DataView(new ArrayBuffer(8));

const SMALLEST_NORMAL = 2.2250738585072014e-308;

/** 2 to the power of an exponent in -1022..1023, built from bits because `**` promises no accuracy. */
function powerOfTwo(exponent: number): number {
  scratch.setUint32(0, (exponent + 1023) << 20);
  scratch.setUint32(4, 0);
  return scratch.getFloat64(0);
}

/** The exponent field, counted as `frexp` counts it. Subnormal numbers all give -1022. */
export function storedExponent(x: number): number {
  scratch.setFloat64(0, x);
  return ((scratch.getUint16(0) >> 4) & 0x7ff) - 1022;
}

/** The sign and fraction fields, read as a number of magnitude in [0.5, 1) even if `x` is subnormal. */
export function storedMantissa(x: number): number {
  scratch.setFloat64(0, x);
  scratch.setUint16(0, (scratch.getUint16(0) & 0x800f) | 0x3fe0);
  return scratch.getFloat64(0);
}

/** Splits `x` into a mantissa of magnitude in [0.5, 1) and a power of two. Zero has the exponent 0. */
export function frexp(x: number): [mantissa: number, exponent: number] {
  if (x === 0 || !Number.isFinite(x)) return [x, 0];
  if (Math.abs(x) >= SMALLEST_NORMAL) return [storedMantissa(x), storedExponent(x)];
  const normal = x * powerOfTwo(64);
  return [storedMantissa(normal), storedExponent(normal) - 64];
}

/** `x` times 2 to the power of the integer `exponent`, correctly rounded. */
export function ldexp(x: number, exponent: number): number {
  if (exponent >= -1022 && exponent <= 1023) return x * powerOfTwo(exponent);
  const [mantissa, ownExponent] = frexp(x);
  // In two halves, of which the first is exact. Beyond 1100 every result is zero or infinite.
  const total = Math.max(-1100, Math.min(1100, ownExponent + exponent));
  const half = total >> 1;
  return mantissa * powerOfTwo(half) * powerOfTwo(total - half);
}

/** `x` if its last bit is set, and otherwise the next double on the side that the sign of `direction` gives. */
export function oddNeighbour(x: number, direction: number): number {
  scratch.setFloat64(0, x);
  if (scratch.getUint8(7) & 1) return x;
  scratch.setBigInt64(0, scratch.getBigInt64(0) + (x > 0 === direction > 0 ? 1n : -1n));
  return scratch.getFloat64(0);
}
