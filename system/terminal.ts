import { fstatSync } from 'node:fs';
import { currentCaller, environmentVariable } from './caller.ts';
import { STDERR } from './descriptors.ts';

/** Whether messages go to a terminal. */
export function isInteractive(): boolean {
  const caller = currentCaller();
  if (caller !== null) return caller.isTerminal;
  try {
    // The first test spares most runs the cost of loading `node:tty`.
    return fstatSync(STDERR).isCharacterDevice() && (require('node:tty') as typeof import('node:tty')).isatty(STDERR);
  } catch {
    // Windows may give a process no standard error at all.
    return false;
  }
}

/** `FORCE_COLOR` decides where it is set, as in Node itself. */
export function colorsErrors(): boolean {
  const [FORCE_COLOR, NO_COLOR, TERM] = ['FORCE_COLOR', 'NO_COLOR', 'TERM'].map(environmentVariable);
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && TERM !== 'dumb' && isInteractive();
}
