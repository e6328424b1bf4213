// Reduction of an angle to the nearest multiple of a right angle and a rest, with the roundings that Go makes.

import { frexp, ldexp } from './binary.ts';

/** The number of right angles modulo 4, and what is left of the angle, within about ±π/4. */
export type ReducedAngle = [quadrant: number, rest: number];

/** From 2^29 on, multiples of the three parts of π/4 below are no longer exact. */
const HUGE_ANGLE = 536870912;

/** 4/π with 1216 binary places. Text, so that only a huge angle pays for the conversion. */
const FOUR_OVER_PI =
  '0x145f306dc9c882a53f84eafa3ea69bb81b6c52b3278872083fca2c757bd778ac36e48dc74849ba5c00c925dd413a32439fc3b' +
  'd63962534e7dd1046bea5d768909d338e04d68befc827323ac7306a673e93908bf177bf250763ff12fffbc0b301fde5e2316b4' +
  '14da3eda6cfd9e4f96136e9e8c7ecd3cbfd45aea4f758fd7cbe2f67a0e73ef14a525d4d7f6bf623f1aba10ac06608df8f6d757';
const FOUR_OVER_PI_PLACES = 1216;

/** Reduces a finite angle that is not negative. */
export function reduceAngle(angle: number): ReducedAngle {
  if (angle >= HUGE_ANGLE) return reduceHugeAngle(angle);
  // Cody and Waite's method: subtract π/4 in three parts, the largest first.
  const rightAngles = (Math.floor(angle * (4 / Math.PI)) + 1) >> 1;
  const octants = rightAngles * 2;
  return [
    rightAngles & 3,
    angle - octants * 0.7853981256484985 - octants * 3.774894707930798e-8 - octants * 2.6951514290790595e-15,
  ];
}

/** Payne and Hanek's method: count octants in integers, with 125 binary places. */
function reduceHugeAngle(angle: number): ReducedAngle {
  const [mantissa, exponent] = frexp(angle);
  const product = BigInt(ldexp(mantissa, 53)) * BigInt(FOUR_OVER_PI);
  const octants = product >> BigInt(FOUR_OVER_PI_PLACES + 53 - exponent - 125);
  const octant = Number((octants >> 125n) & 7n);

  // Go joins two 64-bit words that overlap, which repeats places 62 to 64, and then cuts to 53 bits unrounded.
  const places = (BigInt.asUintN(64, octants >> 61n) << 64n) | BigInt.asUintN(64, octants);
  const surplus = places.toString(2).length - 53;
  const fraction = ldexp(Number(places >> BigInt(surplus)), surplus - 128);
  return [((octant + 1) >> 1) & 3, (fraction - (octant & 1)) * (Math.PI / 4)];
}
