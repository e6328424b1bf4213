// The persistent worker. Standard output carries the protocol, so all that a command would print goes in the response.

import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { STDOUT, writeAll } from '../../system/descriptors.ts';
import { HeapExhausted, heapGuard } from '../../system/memory.ts';
import type { Chunks } from '../../system/output.ts';
import { describeError } from '../../workspace/describe-error.ts';
import { inputOf, type Job } from '../../workspace/job.ts';
import { deliver, renderIn } from '../../workspace/render.ts';
import { Workspace } from '../../workspace/workspace.ts';
import { encodeResponse, readRequests, type WorkRequest, type WorkResponse } from './protocol.ts';

/** Jobs with any of these need a process to themselves. */
const APART = ['maxMemory', 'profile', 'depfile'];

export interface WorkerCommand {
  /** The worker's own arguments, which go before those of each request. */
  readonly startWords: readonly string[];
  /** Undefined if the words are not those of an evaluation. */
  jobFor(words: readonly string[]): Job | undefined;
}

/** Answers requests, one at a time, until standard input ends. */
export async function serve(command: WorkerCommand): Promise<void> {
  const worker = new Worker(command);
  for await (const request of readRequests(process.stdin)) {
    // The request to be cancelled has had its answer, and must not get a second.
    if (!request.cancel) writeAll(STDOUT, [encodeResponse(worker.answer(request), request.requestId)]);
  }
}

class Worker {
  private readonly command: WorkerCommand;
  /** Of the inputs of the request under way, by absolute path. */
  private digests = new Map<string, string | undefined>();
  private readonly workspace = new Workspace({
    guard: heapGuard(),
    onMessage: (line) => this.print(line),
    overlay: (path) => {
      const identifier = this.digests.get(resolve(path));
      return identifier ? { identifier } : undefined;
    },
  });
  private output = '';

  constructor(command: WorkerCommand) {
    this.command = command;
  }

  answer(request: WorkRequest): WorkResponse {
    const words = [...this.command.startWords, ...request.arguments];
    const job = this.command.jobFor(words);
    if (job === undefined || job.input === '-' || APART.some((name) => name in job)) return runApart(words);
    this.output = '';
    try {
      this.evaluate(job, request);
      return { exitCode: 0, output: this.output };
    } catch (error) {
      if (error instanceof HeapExhausted) return runApart(words);
      return {
        exitCode: 1,
        output: this.output + describeError(error, { maxTrace: job.settings.maxTrace }),
      };
    }
  }

  private evaluate(job: Job, { inputs }: WorkRequest): void {
    this.digests = new Map(inputs.map(({ path, digest }) => [resolve(path), digest]));
    this.workspace.refresh();
    const rendering = renderIn(this.workspace, job.settings, inputOf(job.input), job);
    const respond = (_path: string | undefined, chunks: Chunks): void => {
      this.output += Buffer.concat(chunks).toString();
    };
    deliver(rendering, job, job.outputFile === undefined ? respond : undefined);
  }

  private print(line: string): void {
    this.output += `${line}\n`;
  }
}

/** Runs the command as if there were no worker. */
function runApart(words: readonly string[]): WorkResponse {
  try {
    const { error, status, signal, stdout, stderr } = spawnSync(
      process.execPath,
      [...process.execArgv, process.argv[1], ...words],
      { stdio: ['ignore', 'pipe', 'pipe'], encoding: 'utf8', maxBuffer: Number.POSITIVE_INFINITY },
    );
    if (error !== undefined) throw error;
    return { exitCode: status ?? 1, output: stderr + stdout + (signal === null ? '' : `ERROR: ended by ${signal}\n`) };
  } catch (error) {
    return { exitCode: 1, output: `ERROR: starting the command: ${(error as Error).message}\n` };
  }
}
