// Both ends of a thread that answers calls. Each has a pool of its own, so that a call can go to the one that holds its
// libraries. Answers come on a port of ours, which the main thread can read while it is itself evaluating.

import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { Answer, Call } from './call.ts';
import type { Responder } from './responder.ts';

export interface Task {
  readonly call: Call;
  readonly port: MessagePort;
  /** Set to 1 to stop the call. */
  readonly stop: Int32Array;
}

/** The main thread may hand out many calls before its event loop learns that the first is done. */
const UNACKNOWLEDGED_CALLS = 2 ** 20;

/** For the thread's entry file, which exports the result as `answer`. */
export function serveTasks(responder: Responder): (task: Task) => void {
  return ({ call, port, stop }) => {
    port.postMessage(responder.answer(call, () => Atomics.load(stop, 0) === 1));
    port.close();
  };
}

export class Thread {
  private readonly pool: Piscina<Task, void>;
  private running: { port: MessagePort; stop: Int32Array; onAnswer: (answer: Answer) => void } | null = null;

  constructor(filename: string) {
    this.pool = new Piscina({
      filename,
      name: 'answer',
      minThreads: 1,
      maxThreads: 1,
      concurrentTasksPerWorker: UNACKNOWLEDGED_CALLS,
      recordTiming: false,
      // A thread that sleeps between tasks would never finish closing their ports.
      atomics: 'disabled',
    });
    // A thread that dies also fails its task, and the pool starts another.
    this.pool.on('error', () => {});
  }

  start(call: Call, onAnswer: (answer: Answer) => void): void {
    const { port1: port, port2: farPort } = new MessageChannel();
    const stop = new Int32Array(new SharedArrayBuffer(4));
    const running = { port, stop, onAnswer };
    this.running = running;
    port.once('message', (answer: Answer) => this.finish(answer));
    this.pool.run({ call, port: farPort, stop }, { transferList: [farPort] }).catch(() => {
      if (this.running === running) this.finish('cold');
    });
  }

  /** Takes the answer if it is there, without waiting for the event loop. */
  poll(): void {
    const received = this.running && receiveMessageOnPort(this.running.port);
    if (received) this.finish(received.message);
  }

  stop(): void {
    if (this.running !== null) Atomics.store(this.running.stop, 0, 1);
  }

  private finish(answer: Answer): void {
    const { running } = this;
    this.running = null;
    running?.port.removeAllListeners('message').close();
    running?.onAnswer(answer);
  }
}
