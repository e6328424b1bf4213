// How much memory there is, and whether the heap is about to run out. See restart.ts for what is done then.

import { restartState } from './restart-state.ts';
import { UsageError } from './system-error.ts';

export const MEBIBYTE = 2 ** 20;
/** The least heap that Node gives itself. Below it there is no need to load `node:v8` and ask. */
const SURELY_FITS = 96 * MEBIBYTE;
/** A look costs a fifth of a millisecond, so a small heap is not looked at each time. */
const TURNS_PER_LOOK = 8;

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
  return Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY) - (restartState?.heldBytes ?? 0);
}

/** The flag that gives another process a heap of `limit` MiB, or else most of the memory that this one leaves. */
export function heapFlag(limit: number | undefined): string {
  const size = limit ?? ((usableMemory() - process.memoryUsage.rss()) * 0.7) / MEBIBYTE;
  return `--max-old-space-size=${Math.max(LEAST_HEAP_MIB, Math.floor(size))}`;
}

/** Whether these are V8's last words on a full heap. */
export function isHeapAbort(lastWords: string): boolean {
  return /out of memory|OOM|Fatal JavaScript invalid size/.test(lastWords);
}

/** The value of one of Node's flags, or 0. The last counts, and the command line comes after the environment. */
function nodeFlag(name: string): number {
  const words = `${process.env.NODE_OPTIONS} ${process.execArgv.join(' ')}`.replaceAll('_', '-');
  return Number([...words.matchAll(new RegExp(`-${name}[= ]"?([\\d.]+)`, 'g'))].at(-1)?.[1] ?? 0);
}

/**
 * V8 aborts when the old generation is full, but tells only the limit of both generations together. The young one's
 * size differs from one Node to the next, and stays as it is when a flag makes the old one small.
 */
function oldGenerationLimit(): number {
  const share = nodeFlag('max-old-space-size-percentage') / 100;
  const given = share * usableMemory() || nodeFlag('max-old-space-size') * MEBIBYTE;
  const both = (require('node:v8') as typeof import('node:v8')).getHeapStatistics().heap_size_limit;
  // The young generation is three semi-spaces. Where V8 divides the heap by itself, it gets less than a sixteenth.
  return Math.min(both, given || both - (3 * nodeFlag('max-semi-space-size') * MEBIBYTE || both / 16));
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
    limits ??= { heap: oldGenerationLimit(), machine: usableMemory() };
    if (rss > limits.machine * 0.85) throw outOfMemory(undefined);
    if (heapUsed > limits.heap * 0.6) throw new HeapExhausted();
  };
}
