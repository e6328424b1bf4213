// Node's heap has a fixed size, and when it is full V8 aborts. So a command watches its heap, and well before the end
// starts again in a child process whose heap has most of the machine's memory, and whose abort the parent can put into
// words. With a limit on memory it runs in such a child from the start.

import { history } from './descriptors.ts';
import { HeapExhausted, heapGuard } from './memory.ts';
import { restartState } from './restart-state.ts';
import { UsageError } from './system-error.ts';

const loadChild = (): typeof import('./child.ts') => require('./child.ts');

/** Runs the work of a command, here or in a child, and returns the exit code. The work must write nothing until its end. */
export function withinMemory(limit: number | undefined, work: (guard: () => void) => void): number {
  if (restartState !== null) {
    work(loadChild().childGuard(limit, restartState.parent));
    return 0;
  }
  if (limit === undefined) {
    if (fitsHeap(work)) return 0;
    if (history.pipe !== null) {
      const advice = `${history.pipe} cannot be read twice, so give the size to start with as --max-memory`;
      throw new UsageError(`RUNTIME ERROR: out of memory: the evaluation needs a larger heap; ${advice}.`);
    }
  }
  return loadChild().runAgain(limit);
}

/** A function of its own, so that the error, whose stack holds all that the work made, is garbage on return. */
function fitsHeap(work: (guard: () => void) => void): boolean {
  try {
    work(heapGuard());
    return true;
  } catch (error) {
    if (error instanceof HeapExhausted) return false;
    throw error;
  }
}
