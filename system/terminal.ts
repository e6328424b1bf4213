import { fstatSync } from 'node:fs';
import { STDERR } from './descriptors.ts';

/** Whether messages go to a terminal. */
export function isInteractive(): boolean {
  // The first test spares most runs the cost of loading `node:tty`.
  return fstatSync(STDERR).isCharacterDevice() && (require('node:tty') as typeof import('node:tty')).isatty(STDERR);
}

export function colorsErrors(): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isInteractive();
}
