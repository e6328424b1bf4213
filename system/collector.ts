import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

type Collector = (options?: { type: 'major'; execution: 'sync'; flavor: 'last-resort' }) => void;

/** V8 hands out `gc` only to contexts made while a flag is set. Another thread may clear it meanwhile. */
export function garbageCollector(): Collector {
  const find = (): Collector | undefined => runInNewContext('globalThis.gc');
  let collect = find();
  while (collect === undefined) {
    setFlagsFromString('--expose-gc');
    collect = find();
    setFlagsFromString('--no-expose-gc');
  }
  return collect;
}

/** Gives the system back what a heap full of garbage takes. */
export function releaseMemory(): void {
  const collect = garbageCollector();
  const before = process.memoryUsage().heapUsed;
  collect();
  if (process.memoryUsage().heapUsed > before / 2) return;
  // The heap is small now, so these are quick. Node 24 keeps its free pages unless pressed; Node 20 for one more round.
  collect({ type: 'major', execution: 'sync', flavor: 'last-resort' });
  collect();
}
