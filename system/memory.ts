// How much memory there is, and whether the heap is about to run out. See restart.ts for what is done then.

import { UsageError } from './system-error.ts';

export const MEBIBYTE = 2 ** 20;
/** The least heap that Node gives itself. Below it there is no need to load `node:v8` and ask. */
const SURELY_FITS = 96 * MEBIBYTE;
/** A look costs a fifth of a millisecond, so a small heap is not looked at each time. */
const TURNS_PER_LOOK = 8;
/** V8 counts the young generation into the heap's limit, but aborts when the old one is full. */
const YOUNG_GENERATION = 48 * MEBIBYTE;

/** Node itself does not start in less. */
const LEAST_HEAP_MIB = 8;

/** The heap is so full that the work should move to a larger one. */
export class HeapExhausted extends Error {}

export function outOfMemory(limit: number | undefined): UsageError {
  const reason = limit === undefined ? 'this machine has to spare' : `the memory limit of ${limit} MiB`;
  return new UsageError(`RUNTIME ERROR: out of memory: the evaluation needs more than ${reason}.`);
}

/** What this process may count on, in bytes. */
export function usableMemory(): number {
  const { totalmem } = require('node:os') as typeof import('node:os');
  return Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

/** The flag that gives another process a heap of `limit` MiB, or else most of the machine's memory. */
export function heapFlag(limit: number | undefined): string {
  return `--max-old-space-size=${Math.max(LEAST_HEAP_MIB, Math.floor(limit ?? (usableMemory() * 0.7) / MEBIBYTE))}`;
}

/** Whether these are V8's last words on a full heap. */
export function isHeapAbort(lastWords: string): boolean {
  return /out of memory|OOM|Fatal JavaScript invalid size/.test(lastWords);
}

/** For a VM's `guard`: throws `HeapExhausted`, or an error for the user if the machine itself is full. */
export function heapGuard(): () => void {
  const isSetByUser = /max[-_](old[-_]space|heap)/.test(`${process.env.NODE_OPTIONS} ${process.execArgv}`);
  let limits: { heap: number; machine: number } | undefined;
  let turn = 0;
  let isFarOff = !isSetByUser;
  return () => {
    if (isFarOff && ++turn % TURNS_PER_LOOK !== 0) return;
    const { heapUsed, rss } = process.memoryUsage();
    isFarOff = !isSetByUser && heapUsed < SURELY_FITS && rss < 4 * SURELY_FITS;
    if (isFarOff) return;
    limits ??= {
      heap: (require('node:v8') as typeof import('node:v8')).getHeapStatistics().heap_size_limit - YOUNG_GENERATION,
      machine: usableMemory(),
    };
    if (rss > limits.machine * 0.85) throw outOfMemory(undefined);
    if (heapUsed > limits.heap * 0.6) throw new HeapExhausted();
  };
}
