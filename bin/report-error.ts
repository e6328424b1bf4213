import { writeMessage } from '../system/descriptors.ts';
import { codeOf } from '../system/system-error.ts';
import { colorsErrors } from '../system/terminal.ts';
import { describeError } from '../workspace/describe-error.ts';

/** What a shell reports for a program that a closed pipe has ended. */
const BROKEN_PIPE = 141;

/** Prints an error, and returns the exit code that it calls for. */
export function reportError(error: unknown, maxTrace?: number): number {
  if (codeOf(error) === 'EPIPE') return BROKEN_PIPE;
  writeMessage(describeError(error, { maxTrace, color: colorsErrors() }));
  return 1;
}
