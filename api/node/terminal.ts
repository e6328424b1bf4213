import { fstatSync } from 'node:fs';
import { STDERR } from './descriptors.ts';

/** Whether messages go to a terminal. */
export function isInteractive(): boolean {
  // The first test spares most runs the cost of setting up `process.stderr`.
  return fstatSync(STDERR).isCharacterDevice() && process.stderr.isTTY === true;
}

export function colorsErrors(): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isInteractive();
}
