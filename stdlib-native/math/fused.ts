// A fused multiply-add, which JavaScript lacks, after Boldo and Melquiond's emulation by rounding to odd.

import { oddNeighbour } from './binary.ts';

/** The leading 26 bits of `x`, so that products of halves are exact. */
function upperHalf(x: number): number {
  const spread = x * 134217729;
  return spread - (spread - x);
}

/** What rounding took from `a * b`. */
function productError(a: number, b: number): number {
  const aUpper = upperHalf(a);
  const bUpper = upperHalf(b);
  const aLower = a - aUpper;
  const bLower = b - bUpper;
  return aUpper * bUpper - a * b + aUpper * bLower + aLower * bUpper + aLower * bLower;
}

/** What rounding took from `a + b`. */
function sumError(a: number, b: number): number {
  const sum = a + b;
  const shareOfB = sum - a;
  return a - (sum - shareOfB) + (b - shareOfB);
}

/** `a * b + c` with a single rounding, for operands well clear of overflow and a result well clear of underflow. */
export function multiplyAdd(a: number, b: number, c: number): number {
  const product = a * b;
  const lostInProduct = productError(a, b);
  const lostInSum = sumError(product, c);
  const lost = lostInProduct + lostInSum;
  const remainder = sumError(lostInProduct, lostInSum);
  // An odd last bit keeps an inexact correction from posing as a tie in the final addition.
  return product + c + (remainder === 0 ? lost : oddNeighbour(lost, remainder));
}
