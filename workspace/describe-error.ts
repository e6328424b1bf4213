import { RuntimeError, StaticError } from '../api/errors.ts';
import { type FormatErrorOptions, formatError } from '../api/format-error.ts';
import { UsageError } from '../system/system-error.ts';

const loadAdvice = (): typeof import('./import-advice.ts') => require('./import-advice.ts');

/** An error as the commands print it. One that is no fault of the user's program or request says so. */
export function describeError(error: unknown, options?: FormatErrorOptions): string {
  const isExpected = error instanceof RuntimeError || error instanceof StaticError || error instanceof UsageError;
  const advice = error instanceof RuntimeError && error.cause !== undefined ? loadAdvice().importAdvice(error) : '';
  // Most errors are read in a log, so the context is not kept for terminals.
  return (isExpected ? '' : 'INTERNAL ERROR: ') + formatError(error, { context: true, ...options }) + advice;
}
