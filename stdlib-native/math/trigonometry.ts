// Circular functions with the bits that Go gives on amd64, from the approximations of the Cephes library.
// The order of operations decides the rounding, so no expression here may be regrouped.

import { reduceAngle } from './reduction.ts';

// Coefficients of polynomials in the square of the argument, highest degree first.
const SINE = [
  1.5896230157654656e-10, -2.5050747762857807e-8, 2.7557313621385722e-6, -0.0001984126982958954, 0.008333333333322118,
  -0.1666666666666663,
];
const COSINE = [
  -1.1358536521387682e-11, 2.087570084197473e-9, -2.755731417929674e-7, 2.4801587288851704e-5, -0.0013888888888873056,
  0.041666666666666595,
];
const TANGENT_NUMERATOR = [-13093.693918138379, 1153516.6483858742, -17956525.197648488];
const TANGENT_DENOMINATOR = [1, 13681.296347069296, -1320892.3444021097, 25008380.18233579, -53869575.592945464];
const ARCTANGENT_NUMERATOR = [
  -0.8750608600031904, -16.157537187333652, -75.00855792314705, -122.88666844901361, -64.85021904942025,
];
const ARCTANGENT_DENOMINATOR = [
  1, 24.858464901423062, 165.02700983169885, 432.88106049129027, 485.3903996359137, 194.5506571482614,
];

const RIGHT_ANGLE = Math.PI / 2;
/** What the true π/2 has beyond the nearest double. */
const RIGHT_ANGLE_TAIL = 6.123233995736766e-17;
const TANGENT_OF_THREE_EIGHTHS_PI = 2.414213562373095;

function polynomial(coefficients: readonly number[], x: number): number {
  let sum = 0;
  for (const coefficient of coefficients) sum = sum * x + coefficient;
  return sum;
}

/** The sine of `quadrant` right angles plus `rest`. */
function sineInQuadrant(quadrant: number, rest: number): number {
  const square = rest * rest;
  const value =
    quadrant & 1
      ? 1 - 0.5 * square + square * square * polynomial(COSINE, square)
      : rest + rest * square * polynomial(SINE, square);
  return quadrant & 2 ? -value : value;
}

export function sin(x: number): number {
  if (x === 0) return x;
  const [quadrant, rest] = reduceAngle(Math.abs(x));
  return Math.sign(x) * sineInQuadrant(quadrant, rest);
}

export function cos(x: number): number {
  const [quadrant, rest] = reduceAngle(Math.abs(x));
  return sineInQuadrant(quadrant + 1, rest);
}

export function tan(x: number): number {
  const [quadrant, rest] = reduceAngle(Math.abs(x));
  const square = rest * rest;
  const excess =
    square > 1e-14 ? (square * polynomial(TANGENT_NUMERATOR, square)) / polynomial(TANGENT_DENOMINATOR, square) : 0;
  const tangent = rest + rest * excess;
  return Math.sign(x) * (quadrant & 1 ? -1 / tangent : tangent);
}

/** The arctangent for magnitudes up to 0.66. */
function smallArctangent(x: number): number {
  const square = x * x;
  return x + x * ((square * polynomial(ARCTANGENT_NUMERATOR, square)) / polynomial(ARCTANGENT_DENOMINATOR, square));
}

export function atan(x: number): number {
  if (x === 0) return x;
  if (x < 0) return -atan(-x);
  if (x > TANGENT_OF_THREE_EIGHTHS_PI) return RIGHT_ANGLE - smallArctangent(1 / x) + RIGHT_ANGLE_TAIL;
  if (x > 0.66) return RIGHT_ANGLE / 2 + smallArctangent((x - 1) / (x + 1)) + RIGHT_ANGLE_TAIL / 2;
  return smallArctangent(x);
}

export function asin(x: number): number {
  if (x < 0) return -asin(-x);
  const cosine = Math.sqrt(1 - x * x);
  return x > 0.7 ? RIGHT_ANGLE - atan(cosine / x) : atan(x / cosine);
}

export function acos(x: number): number {
  return RIGHT_ANGLE - asin(x);
}

function hasMinusSign(x: number): boolean {
  return x < 0 || Object.is(x, -0);
}

/** The angle of the point (x, y), in [-π, π]. */
export function atan2(y: number, x: number): number {
  if (y === 0) return hasMinusSign(x) ? (hasMinusSign(y) ? -Math.PI : Math.PI) : y;
  if (x === 0) return Math.sign(y) * RIGHT_ANGLE;
  const angle = atan(y / x);
  if (x > 0) return angle;
  // As in Go, the quotient picks the side: one that underflows gives +π even below the axis.
  return angle > 0 ? angle - Math.PI : angle + Math.PI;
}
