// Entries that have a limit on memory, or need more than Node's heap, run in a process whose heap has the right size.
// When that is full V8 aborts, which costs only the one entry.

import { type ChildProcess, fork } from 'node:child_process';
import { heapFlag, isHeapAbort, outOfMemory } from '../../system/memory.ts';
import type { Briefing, Outcome, Reply, Task } from './task.ts';

export class Subprocess {
  private readonly briefing: Briefing;
  private readonly limit: number | undefined;
  private child: ChildProcess | null = null;
  private lastWords = '';

  constructor(briefing: Briefing, limit: number | undefined) {
    this.briefing = briefing;
    this.limit = limit;
  }

  async render(task: Task): Promise<Reply & { outcome: Outcome }> {
    const start = Date.now();
    const isFresh = this.child === null;
    const { outcome, messages } = await this.ask(task);
    if (typeof outcome === 'object') return { outcome, messages };
    this.close();
    // Earlier entries may have filled the heap.
    if (outcome === 'memory' && !isFresh) return this.render(task);
    const error = `${outcome === 'memory' ? this.causeOfDeath() : this.noStreams()}\n`;
    return { outcome: { status: 'failed', error, inputs: [], outputs: [], durationMs: Date.now() - start }, messages };
  }

  close(): void {
    this.child?.kill();
    this.child = null;
  }

  private ask(task: Task): Promise<Reply> {
    this.child ??= this.start();
    const { child } = this;
    return new Promise((resolve) => {
      const finish = (reply: Reply): void => {
        child.off('message', finish).off('close', onDeath);
        resolve(reply);
      };
      const onDeath = (): void => finish({ outcome: 'memory', messages: [] });
      child.on('message', finish).on('close', onDeath).send(task);
    });
  }

  private start(): ChildProcess {
    const { briefing, limit } = this;
    const child = fork(require.resolve('./subprocess-main.ts'), {
      execArgv: [heapFlag(limit)],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      serialization: 'advanced',
    });
    this.lastWords = '';
    const note = (words: unknown): void => {
      if (this.child === child) this.lastWords += String(words);
    };
    child.stderr?.on('data', note);
    child.on('error', note).send({ briefing, limit });
    return child;
  }

  /** The guard and the kernel's killer leave no words. */
  private causeOfDeath(): string {
    const isMemory = this.lastWords === '' || isHeapAbort(this.lastWords);
    return isMemory ? outOfMemory(this.limit).message : `INTERNAL ERROR: ${this.lastWords.trim()}`;
  }

  private noStreams(): string {
    const when = this.limit === undefined ? "that needs more than Node's heap" : 'under --max-memory';
    return `ERROR: an entry ${when} can read only regular files, not a pipe, a device or a folder.`;
  }
}
