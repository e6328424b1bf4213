// Who renders which entry. The main thread starts at once. Another thread must first load the evaluator, warm it up
// and evaluate the libraries again, so threads join only when enough work is left to repay that.

import { heapGuard } from '../../system/memory.ts';
import type { StreamReader } from '../files.ts';
import type { BuildOptions } from './options.ts';
import { Renderer } from './renderer.ts';
import type { Fallback, Outcome, Pending, Reply, Setup, Task } from './task.ts';
import type { Threads } from './threads.ts';

const loadThreads = (): typeof import('./threads.ts') => require('./threads.ts');
const loadSubprocess = (): typeof import('./subprocess.ts') => require('./subprocess.ts');

/** Roughly what a thread spends before it is as quick as the main one. */
const PATIENCE_MS = 600;
const BATCH_MS = 40;
const LARGEST_BATCH = 64;
/** How many of the latest entries say how long the next will take. */
const SAMPLE = 16;
/** How long the main thread keeps its event loop waiting, if entries are short. */
const TURN_MS = 10;

type Options = Pick<BuildOptions, 'jobs' | 'maxMemory' | 'signal' | 'patienceMs'> & { onTrace: (line: string) => void };

/** The state of one call of `run`. */
interface Round {
  /** The next is the last. */
  readonly waiting: Task[];
  readonly pending: readonly Pending[];
  readonly fallbacks: Record<Fallback, Task[]>;
  readonly onOutcome: (task: Task, outcome: Outcome) => void;
  readonly start: number;
  readonly durations: number[];
  entryStart: number;
  helpers: { threads: Threads; work: Promise<unknown> } | null;
}

export class Scheduler {
  private readonly setup: Setup;
  private readonly options: Options;
  private readonly renderer: Renderer;
  private round: Round | null = null;
  private processors: number | undefined;

  constructor(setup: Setup, options: Options, readStream: StreamReader) {
    this.setup = setup;
    this.options = options;
    const checkHeap = heapGuard();
    const guard = (): void => {
      checkHeap();
      // One long entry must not keep the others waiting.
      this.considerThreads(this.round as Round);
    };
    this.renderer = new Renderer(setup, { guard, onMessage: options.onTrace, readStream });
  }

  async run(tasks: readonly Task[], pending: readonly Pending[], onOutcome: Round['onOutcome']): Promise<void> {
    const start = Date.now();
    const fallbacks = { memory: [], stream: [] };
    const round: Round = {
      waiting: tasks.toReversed(),
      pending,
      fallbacks,
      onOutcome,
      start,
      entryStart: start,
      durations: [],
      helpers: null,
    };
    this.round = round;
    try {
      if (this.options.maxMemory !== undefined) {
        const count = Math.min(this.jobs(), tasks.length);
        await Promise.all(Array.from({ length: count }, () => this.workInSubprocess(round, round.waiting)));
        return;
      }
      this.renderer.refresh(pending);
      await this.workHere(round, round.waiting);
      await round.helpers?.work;
      await this.workHere(round, round.fallbacks.stream);
    } finally {
      round.waiting.length = 0;
      await round.helpers?.threads.close();
    }
    // One at a time, since each may take most of the machine.
    if (round.fallbacks.memory.length > 0) await this.workInSubprocess(round, round.fallbacks.memory);
  }

  private jobs(): number {
    this.processors ??= (require('node:os') as typeof import('node:os')).availableParallelism();
    return this.options.jobs ?? this.processors;
  }

  private async workHere(round: Round, tasks: Task[]): Promise<void> {
    let turnStart = Date.now();
    while (tasks.length > 0) {
      this.options.signal?.throwIfAborted();
      const task = tasks.pop() as Task;
      round.entryStart = Date.now();
      this.considerThreads(round);
      this.accept(round, task, { outcome: this.renderer.render(task), messages: [] });
      if (round.durations.push(Date.now() - round.entryStart) > SAMPLE) round.durations.shift();
      if (Date.now() - turnStart < TURN_MS) continue;
      await new Promise(setImmediate);
      turnStart = Date.now();
    }
  }

  private considerThreads(round: Round): void {
    const { patienceMs = PATIENCE_MS } = this.options;
    if (round.helpers !== null || round.waiting.length === 0 || Date.now() - round.start < patienceMs) return;
    const workLeftMs = round.waiting.length * typicalMs(round);
    const repaid = patienceMs === 0 ? Number.POSITIVE_INFINITY : Math.floor(workLeftMs / patienceMs);
    const count = Math.min(repaid, round.waiting.length, this.jobs() - 1);
    if (count < 1) return;
    const { Threads, BATCHES_PER_THREAD } = loadThreads();
    const threads = new Threads({ setup: this.setup, pending: round.pending }, count);
    // Near the end a batch held in reserve would only wait, while others have nothing to do.
    const feeders = Array.from({ length: count * BATCHES_PER_THREAD }, (_, index) =>
      this.feed(round, threads, index < count ? 0 : count + 1),
    );
    round.helpers = { threads, work: Promise.all(feeders) };
    // It is awaited later, unless the main thread fails first.
    round.helpers.work.catch(() => {});
  }

  private async feed(round: Round, threads: Threads, spared: number): Promise<void> {
    const { waiting } = round;
    while (waiting.length > spared) {
      const size = Math.min(BATCH_MS / typicalMs(round), LARGEST_BATCH, waiting.length / (4 * this.jobs()));
      const batch = waiting.splice(-Math.ceil(size)).reverse();
      const replies = await threads.render(batch);
      for (const [index, reply] of replies.entries()) this.accept(round, batch[index], reply);
    }
  }

  private async workInSubprocess(round: Round, tasks: Task[]): Promise<void> {
    const subprocess = new (loadSubprocess().Subprocess)(
      { setup: this.setup, pending: round.pending },
      this.options.maxMemory,
    );
    try {
      while (tasks.length > 0) {
        this.options.signal?.throwIfAborted();
        const task = tasks.pop() as Task;
        this.accept(round, task, await subprocess.render(task));
      }
    } finally {
      subprocess.close();
    }
  }

  private accept(round: Round, task: Task, { outcome, messages }: Reply): void {
    if (typeof outcome === 'string') round.fallbacks[outcome].push(task);
    else {
      for (const line of messages) this.options.onTrace(line);
      round.onOutcome(task, outcome);
    }
  }
}

/** The median, since the first entries also pay for the libraries. The entry under way counts with its time so far. */
function typicalMs({ durations, entryStart }: Round): number {
  const sorted = [...durations, Date.now() - entryStart].sort((first, second) => first - second);
  return Math.max(0.25, sorted[sorted.length >> 1]);
}
