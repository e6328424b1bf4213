// Errors as plain data. Left to itself, a message between threads would lose their classes and their fields.

import { messageOf } from '../../../vm/values/failure.ts';
import { type ErrorDetails, RuntimeError, type StackFrame, StaticError } from '../../errors.ts';

export type PackedError = { readonly message: string; readonly cause?: PackedError } & (
  | ({ readonly kind: 'static' } & Pick<StaticError, 'location' | 'excerpt' | 'suggestion' | 'unclosed'>)
  | { readonly kind: 'runtime'; readonly frames: readonly StackFrame[]; readonly details: ErrorDetails }
  | { readonly kind: 'host'; readonly index: number }
  | { readonly kind: 'other'; readonly name: string; readonly fields: object }
);

/** Stands in a thread for what the host's own code threw. That stays with the host, and comes back as it was. */
export class HostError extends Error {
  readonly index: number;

  constructor(message: string, index: number) {
    super(message);
    this.index = index;
  }
}

export function packError(error: unknown): PackedError {
  const message = messageOf(error);
  if (error instanceof HostError) return { kind: 'host', message, index: error.index };
  if (!(error instanceof Error)) return { kind: 'other', message, name: 'Error', fields: {} };
  if (error instanceof StaticError) {
    const { location, excerpt, suggestion, unclosed } = error;
    return { kind: 'static', message, location, excerpt, suggestion, unclosed };
  }
  const cause = error.cause === undefined ? undefined : packError(error.cause);
  if (error instanceof RuntimeError) {
    return { kind: 'runtime', message, cause, frames: error.frames, details: error.details };
  }
  const { code, path, tried } = error as NodeJS.ErrnoException & { tried?: string[] };
  const fields = Object.entries({ code, path, tried }).filter(([, value]) => value !== undefined);
  return { kind: 'other', message, cause, name: error.name, fields: Object.fromEntries(fields) };
}

export function unpackError(packed: PackedError, thrownByHost: readonly unknown[]): unknown {
  const { message } = packed;
  const options = packed.cause && { cause: unpackError(packed.cause, thrownByHost) };
  switch (packed.kind) {
    case 'host':
      return thrownByHost[packed.index];
    case 'static': {
      const reason = message.slice(new StaticError('', packed.location).message.length);
      const error = new StaticError(reason, packed.location, packed.excerpt);
      if (packed.suggestion !== undefined) error.suggestion = packed.suggestion;
      if (packed.unclosed !== undefined) error.unclosed = packed.unclosed;
      return error;
    }
    case 'runtime':
      return Object.assign(new RuntimeError(message, packed.frames, options), { details: packed.details });
    case 'other': {
      const Kind = [TypeError, RangeError, SyntaxError].find(({ name }) => name === packed.name) ?? Error;
      return Object.assign(new Kind(message, options), packed.fields);
    }
  }
}
