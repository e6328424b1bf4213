// The host's side of a pool's threads. It is loaded, and piscina with it, at the pool's first call.

import { availableParallelism } from 'node:os';
import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { timeoutMessage } from '../../../vm/session/supervision.ts';
import { messageOf } from '../../../vm/values/failure.ts';
import { RuntimeError } from '../../errors.ts';
import { type Call, type HostReply, type Reply, type Request, type Setup, STARTED, type Task } from './messages.ts';
import { unpackError } from './packed-errors.ts';

/** How long a thread has to report a timeout itself, with frames, before it is ended. One builtin may be slow. */
const GRACE_MS = 1000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** Room in V8's heap for the largest values that one builtin can make. See memory-limit.ts. */
const HEADROOM_MIB = 4096;

/** For each thread. */
const MOST_FALSE_STARTS = 2;

/** Runs one of the host's functions for a thread. */
export type Server = (request: Request) => unknown;

export class Threads {
  private readonly piscina: Piscina<Task | null, Reply>;
  private readonly timeoutMs: number;
  /** The calls that no thread has taken up yet. */
  private readonly queued = new Set<AbortController>();
  private readonly unsettled = new Set<Promise<unknown>>();
  /** Threads lost since a call last began or failed. */
  private falseStarts = 0;
  private startingFault: unknown = 'it could not start';

  constructor(setup: Setup, count: number = availableParallelism()) {
    const { options, maxMemoryMiB } = setup;
    this.timeoutMs = options.limits?.timeoutMs ?? Number.POSITIVE_INFINITY;
    this.piscina = new Piscina({
      filename: require.resolve('./thread.ts'),
      name: 'perform',
      workerData: setup,
      minThreads: 0,
      maxThreads: Math.floor(count),
      // A thread's worth is in what it has compiled and evaluated.
      idleTimeout: Number.POSITIVE_INFINITY,
      stricterFIFO: true,
      recordTiming: false,
      // A thread that sleeps between tasks would never finish closing their ports.
      atomics: 'disabled',
      resourceLimits: maxMemoryMiB === undefined ? undefined : { maxOldGenerationSizeMb: maxMemoryMiB + HEADROOM_MIB },
      // A thread that inherits this flag refuses to start from a file.
      execArgv: process.execArgv.some((word) => word.startsWith('--input-type')) ? [] : undefined,
    });
    this.piscina.on('error', (cause) => {
      this.startingFault = cause;
    });
    this.piscina.on('workerDestroy', () => setImmediate(() => this.replaceThread()));
  }

  run(call: Call, serve: Server, signal: AbortSignal | undefined): Promise<unknown> {
    const outcome = this.dispatch(call, serve, signal).finally(() => this.unsettled.delete(outcome));
    this.unsettled.add(outcome);
    return outcome;
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.unsettled);
    await this.piscina.destroy();
  }

  /** piscina starts a thread only for a new task, so without one the calls that wait might wait for ever. */
  private replaceThread(): void {
    if (this.queued.size === 0) return;
    if (++this.falseStarts <= MOST_FALSE_STARTS * this.piscina.maxThreads) this.piscina.run(null).catch(() => {});
    else for (const call of this.queued) call.abort(lostThread(this.startingFault));
  }

  private async dispatch(call: Call, serve: Server, signal: AbortSignal | undefined): Promise<unknown> {
    const stopper = new AbortController();
    const onAbort = (): void => stopper.abort(signal?.reason);
    signal?.addEventListener('abort', onAbort);
    const { port1: port, port2: farPort } = new MessageChannel();
    const bell = new Int32Array(new SharedArrayBuffer(4));
    const thrown: unknown[] = [];
    let timer: NodeJS.Timeout | undefined;

    port.on('message', async (request: Request | typeof STARTED) => {
      if (request === STARTED) {
        this.queued.delete(stopper);
        this.falseStarts = 0;
        const delay = this.timeoutMs + GRACE_MS;
        const stop = (): void => stopper.abort(new RuntimeError(timeoutMessage(this.timeoutMs)));
        // If the host itself was held up, the thread's reply may be waiting to be read.
        if (delay <= LONGEST_TIMER_MS) timer = setTimeout(() => setImmediate(stop), delay).unref();
        return;
      }
      try {
        port.postMessage({ result: await serve(request) } satisfies HostReply);
      } catch (error) {
        port.postMessage({ message: messageOf(error), index: thrown.push(error) - 1 } satisfies HostReply);
      }
      Atomics.store(bell, 0, 1);
      Atomics.notify(bell, 0);
    });

    let reply: Reply;
    try {
      this.queued.add(stopper);
      const task = { ...call, port: farPort, bell };
      reply = await this.piscina.run(task, { transferList: [farPort], signal: stopper.signal });
    } catch (cause) {
      this.falseStarts = 0;
      if (stopper.signal.aborted) throw stopper.signal.reason;
      throw cause instanceof DOMException ? new TypeError(cause.message, { cause }) : lostThread(cause);
    } finally {
      this.queued.delete(stopper);
      signal?.removeEventListener('abort', onAbort);
      clearTimeout(timer);
      port.removeAllListeners('message').close();
    }
    if ('error' in reply) throw unpackError(reply.error, thrown);
    return reply.result;
  }
}

function lostThread(cause: unknown): RuntimeError {
  return new RuntimeError(`The evaluation's thread ended: ${messageOf(cause)}`, [], { cause });
}
