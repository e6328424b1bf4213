// The way from the JSON dialects' front ends into the VM. It is loaded on first use.

import type { Source } from '../compiler/source.ts';
import { fail } from './failure.ts';
import type { Session } from './session.ts';
import type { Lazy } from './values.ts';

/** A document's value, not yet forced. Throws its static errors. It is tried again after a suspension. */
export function valueInDialect(_session: Session, dialect: 'structured-json' | 'cjson', _source: Source): Lazy {
  return fail(`${dialect} cannot be read.`);
}
