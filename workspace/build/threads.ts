import { Piscina } from 'piscina';
import type { Briefing, Reply, Task } from './task.ts';

/** Each thread holds a second batch, since the main thread may be too busy to hand it one. */
export const BATCHES_PER_THREAD = 2;

export class Threads {
  private readonly pool: Piscina<readonly Task[], Reply[]>;

  constructor(briefing: Briefing, count: number) {
    this.pool = new Piscina({
      filename: require.resolve('./thread.ts'),
      name: 'renderAll',
      workerData: briefing,
      minThreads: count,
      maxThreads: count,
      concurrentTasksPerWorker: BATCHES_PER_THREAD,
      recordTiming: false,
    });
    // A thread that dies also fails its batches, which is where that is dealt with.
    this.pool.on('error', () => {});
  }

  /** The tasks of a thread that has died, for want of memory as a rule, fall back on a process. */
  render(tasks: readonly Task[]): Promise<Reply[]> {
    return this.pool.run(tasks).catch(() => tasks.map(() => ({ outcome: 'memory', messages: [] })));
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
