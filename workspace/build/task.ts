// What passes between a build and whoever renders its entries. It is all plain data, since that may be another thread.

import type { FormatErrorOptions } from '../../api/format-error.ts';
import type { Fingerprint } from '../fingerprints.ts';
import type { RenderOptions } from '../render.ts';
import type { Settings } from '../settings.ts';
import type { BuildEntry, EntryResult } from './options.ts';

/** What is the same for all entries. */
export interface Setup extends RenderOptions {
  readonly settings: Settings;
  readonly check: boolean;
  readonly errorStyle?: FormatErrorOptions;
}

export interface Task extends BuildEntry {
  /** With the output folder. */
  readonly output: string;
  /** With `split`: the real folders of other entries that lie inside this one's. */
  reserved?: string[];
  /** With `split`: the files that the last build wrote. */
  earlier?: Fingerprint[];
}

export interface Outcome extends Pick<EntryResult, 'status' | 'durationMs' | 'error' | 'diff'> {
  readonly inputs: Fingerprint[];
  readonly outputs: Fingerprint[];
}

/** Why a task must be done elsewhere: it needs a larger heap, or it reads a pipe, which only the main thread does. */
export type Fallback = 'memory' | 'stream';

/** From another thread or process. */
export interface Reply {
  readonly outcome: Outcome | Fallback;
  readonly messages: string[];
}
