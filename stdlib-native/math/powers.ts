// Logarithms and powers with the bits that Go gives on amd64. V8's own differ in the last place, which shows in
// 17-digit output. The order of operations decides the rounding, so no expression here may be regrouped.

import { frexp, ldexp, storedExponent, storedMantissa } from './binary.ts';
import { multiplyAdd } from './fused.ts';

/** The natural logarithm, by fdlibm's series in `(m - 1) / (m + 1)` for a mantissa `m` near 1. */
export function log(x: number): number {
  if (!(x > 0)) return x === 0 ? -Infinity : NaN;
  if (x === Infinity) return x;
  // Go does not normalise subnormal numbers here: their logarithms all lie near -709, and so must ours.
  const mantissa = storedMantissa(x);
  const isLow = mantissa <= Math.SQRT1_2;
  const twos = storedExponent(x) - (isLow ? 1 : 0);
  const excess = (isLow ? mantissa * 2 : mantissa) - 1;

  const ratio = excess / (2 + excess);
  const square = ratio * ratio;
  const fourth = square * square;
  const oddTerms =
    ((0.14798198605116586 * fourth + 0.1818357216161805) * fourth + 0.2857142874366239) * fourth + 0.6666666666666735;
  const evenTerms = (0.15313837699209373 * fourth + 0.22222198432149784) * fourth + 0.3999999999940942;
  const series = square * oddTerms + fourth * evenTerms;
  const halfSquare = 0.5 * excess * excess;
  // The two factors of `twos` add up to ln 2; the larger is short enough for an exact product.
  const smallTerms = ratio * (halfSquare + series) + twos * 1.9082149292705877e-10;
  return twos * 0.6931471803691238 - (halfSquare - smallTerms - excess);
}

/** Adding and subtracting this rounds to an integer, ties to even. */
const ROUNDER = 6755399441055744;

/** The exponential by Shibata's method, rounded as Go rounds it on a processor with fused multiply-add. */
export function exp(x: number): number {
  if (x < -746) return 0;
  const twos = x * Math.LOG2E + ROUNDER - ROUNDER;
  // Go overflows as soon as the power of two does, from about 709.44 on.
  if (twos > 1023) return Infinity;
  const rest = multiplyAdd(-twos, 2.8235290563031577e-13, multiplyAdd(-twos, 0.693147180559663, x));

  // Taylor's series gives e^(rest / 16) - 1, and four squarings, each as g * (g + 2), undo the division.
  const sixteenth = rest / 16;
  let factorial = 40320;
  let series = 1 / factorial;
  for (let degree = 8; degree > 1; degree--) {
    factorial /= degree;
    series = multiplyAdd(series, sixteenth, 1 / factorial);
  }
  let growth = sixteenth * series;
  for (let squarings = 0; squarings < 3; squarings++) growth *= growth + 2;
  return ldexp(multiplyAdd(growth, growth + 2, 1), twos);
}

/** A binary exponent so far out of range that no further factor brings the result back. */
const HOPELESS_EXPONENT = 4096;

/** `base` to the power of `exponent`: repeated squaring for the whole part, `exp` and `log` for the fraction. */
export function pow(base: number, exponent: number): number {
  if (exponent === 0 || base === 1) return 1;
  if (base === 0) {
    const zero = Math.abs(exponent % 2) === 1 ? base : 0;
    return exponent > 0 ? zero : 1 / zero;
  }
  // Only `std.sum` lets these in.
  if (!Number.isFinite(base) || !Number.isFinite(exponent)) {
    return base === -1 && !Number.isNaN(exponent) ? 1 : base ** exponent;
  }
  if (exponent === 0.5) return Math.sqrt(base);
  if (exponent === -0.5) return 1 / Math.sqrt(base);

  const magnitude = Math.abs(exponent);
  let whole = Math.floor(magnitude);
  let product = 1;
  if (whole !== magnitude) {
    if (base < 0) return NaN;
    if (magnitude - whole > 0.5) whole++;
    product = exp((magnitude - whole) * log(base));
  }

  // Powers of two are counted apart, so that nothing overflows or underflows before the last step.
  let productTwos = 0;
  let [factor, factorTwos] = frexp(base);
  for (; whole > 0; whole = Math.floor(whole / 2)) {
    if (Math.abs(factorTwos) > HOPELESS_EXPONENT) {
      productTwos += factorTwos;
      break;
    }
    if (whole % 2 === 1) {
      product *= factor;
      productTwos += factorTwos;
    }
    const square = factor * factor;
    factor = square < 0.5 ? square * 2 : square;
    factorTwos = factorTwos * 2 - (square < 0.5 ? 1 : 0);
  }
  return exponent > 0 ? ldexp(product, productTwos) : ldexp(1 / product, -productTwos);
}

/** The length of the vector (x, y), without overflow in the squares. */
export function hypot(x: number, y: number): number {
  const longer = Math.max(Math.abs(x), Math.abs(y));
  if (longer === 0) return 0;
  const slope = Math.min(Math.abs(x), Math.abs(y)) / longer;
  return longer * Math.sqrt(1 + slope * slope);
}
