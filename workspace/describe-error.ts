import { RuntimeError, StaticError } from '../api/errors.ts';
import { type FormatErrorOptions, formatError } from '../api/format-error.ts';
import { UsageError } from '../system/system-error.ts';

/** An error as the commands print it. One that is no fault of the user's program or request says so. */
export function describeError(error: unknown, options?: FormatErrorOptions): string {
  const isExpected = error instanceof RuntimeError || error instanceof StaticError || error instanceof UsageError;
  return (isExpected ? '' : 'INTERNAL ERROR: ') + formatError(error, options);
}
