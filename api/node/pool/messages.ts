// What passes between a pool and its threads.

import type { MessagePort } from 'node:worker_threads';
import type { VMOptions } from '../vm.ts';
import type { PackedError } from './packed-errors.ts';

/** What a thread is started with. */
export interface Setup {
  /** Without the functions, which stay with the host. */
  readonly options: VMOptions;
  readonly hasImporter: boolean;
  readonly maxMemoryMiB: number | undefined;
}

export type Method =
  'evaluateFile' | 'evaluateSnippet' | 'evaluate' | 'findDependencies' | 'resolveImport' | 'importData' | 'importAst';

export type Setter = `${'ext' | 'tla'}${'Var' | 'Code' | 'Value' | 'Node'}`;
export type Assignment = readonly [setter: Setter, name: string, data: unknown];

/** Each change gives a higher revision, so that a thread touches its VM only where it is behind. */
export interface Revised<Entry> {
  readonly revision: number;
  readonly entries: readonly Entry[];
}

/** All that has been set on a pool, as it stood at a call. */
export interface State {
  readonly externalVariables: Revised<Assignment>;
  readonly topLevelArguments: Revised<Assignment>;
  readonly natives: Revised<readonly [name: string, parameters: readonly string[]]>;
  /** The arguments of the latest calls of `invalidate`. */
  readonly invalidations: Revised<readonly string[] | undefined>;
}

export interface Call {
  readonly method: Method;
  readonly parameters: readonly unknown[];
  readonly state: State;
}

/** The thread sends requests on the port, and sleeps until the host has replied and rung the bell. */
export interface Line {
  readonly port: MessagePort;
  readonly bell: Int32Array;
}

export interface Task extends Call, Line {}

export type Request =
  | { readonly kind: 'onTrace' | 'onWarning'; readonly line: string }
  | { readonly kind: 'import'; readonly from: string; readonly path: string }
  | { readonly kind: 'native'; readonly name: string; readonly values: unknown[] };

/** Sent on the port as a thread takes up the task. It has no reply. */
export const STARTED = 'started';

/** The answer to a request. What was thrown stays with the host, under this index. */
export type HostReply = { readonly result: unknown } | { readonly message: string; readonly index: number };

/** The answer to a task. */
export type Reply = { readonly result: unknown } | { readonly error: PackedError };
