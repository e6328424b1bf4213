// A process that stays may act for another, which has its own folder, environment and standard streams. Threads cannot
// each have those, so code asks here, and in files.ts, rather than `process` and `node:fs`.

import { resolve } from 'node:path';

/** `open` reads or writes what is at a path, `change` alters a folder, and `look` does neither. */
export type Access = 'look' | 'open' | 'change';

/** Each of its methods throws if it cannot do as the caller's own process would. */
export interface Caller {
  readonly folder: string;
  /** Whether standard error is. */
  readonly isTerminal: boolean;
  variable(name: string): string | undefined;
  readInput(): Buffer;
  write(descriptor: 1 | 2, chunks: readonly Uint8Array[]): void;
  /** A path that leads here where `path` would for the caller. */
  locate(path: string, access: Access): string;
}

let current: Caller | null = null;

/** Null while the process acts for itself. */
export function currentCaller(): Caller | null {
  return current;
}

export function actFor<Result>(caller: Caller, work: () => Result): Result {
  current = caller;
  try {
    return work();
  } finally {
    current = null;
  }
}

export function environmentVariable(name: string): string | undefined {
  if (current !== null) return current.variable(name);
  return Object.hasOwn(process.env, name) ? process.env[name] : undefined;
}

/** As `resolve`. */
export function absolutePath(...paths: string[]): string {
  return current === null ? resolve(...paths) : resolve(current.folder, ...paths);
}
