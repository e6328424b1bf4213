// Renders one entry after another on one VM, which shares compiled files and evaluated libraries between them, and
// lets go of what is no longer used.

import { formatError } from '../../api/format-error.ts';
import { VM } from '../../api/node/vm.ts';
import { MEBIBYTE } from '../../system/memory.ts';
import { describeError } from '../describe-error.ts';
import { fingerprintOf } from '../fingerprints.ts';
import { checkInputFile } from '../input.ts';
import { Recorder, type StreamReader } from '../recorder.ts';
import { dialectOf, render } from '../render.ts';
import { setVariables } from '../settings.ts';
import { updateOutputs } from './outputs.ts';
import type { Fallback, Outcome, Reply, Setup, Task } from './task.ts';

/** A file is released when so many entries in a row have done without it. */
const IDLE_ENTRIES = 32;
/** Libraries keep the shapes of all that has extended them, so a VM is replaced after so many entries or bytes. */
const MOST_ENTRIES = 512;
const MOST_GROWTH = 256 * MEBIBYTE;
const HEAP_PERIOD_MS = 50;

export interface Surroundings {
  /** Called every few milliseconds, and throws if memory is short. */
  readonly guard: () => void;
  readonly onMessage: (line: string) => void;
  /** Only the main thread has one. */
  readonly readStream?: StreamReader;
}

/** A VM and all that lasts only as long. */
interface Generation {
  readonly vm: VM;
  readonly recorder: Recorder;
  entries: number;
  leastHeap: number;
  last: Task | null;
}

export class Renderer {
  private readonly setup: Setup;
  private readonly surroundings: Surroundings;
  private generation: Generation | null = null;
  private fallback: Fallback | null = null;
  private hasRunProgram = false;
  private nextHeapCheck = 0;

  constructor(setup: Setup, surroundings: Surroundings) {
    this.setup = setup;
    this.surroundings = surroundings;
  }

  render(task: Task): Outcome | Fallback {
    const start = Date.now();
    const { vm, recorder } = this.prepare(task);
    const { as, dialect, check, errorStyle } = this.setup;
    this.fallback = null;
    this.hasRunProgram = false;
    let isEvaluating = false;
    let result: Omit<Outcome, 'inputs' | 'durationMs'>;
    recorder.begin(task.entry);
    try {
      checkInputFile(task.entry);
      this.giveVariables(task);
      isEvaluating = true;
      const rendering = render(vm, task.entry, { as, dialect: dialectOf(task.entry, dialect) });
      isEvaluating = false;
      result = updateOutputs(task, rendering, check);
    } catch (error) {
      if (this.fallback === 'memory') this.generation = null;
      result = {
        status: 'failed',
        outputs: [],
        error: (isEvaluating ? describeError : formatError)(error, errorStyle),
      };
    }
    const inputs = recorder.end();
    // Neither another program nor a fault outside the evaluation follows from the files read.
    if (this.hasRunProgram || (result.status === 'failed' && !isEvaluating))
      inputs.push(fingerprintOf('volatile', task.entry));
    return this.fallback ?? { ...result, inputs, durationMs: Date.now() - start };
  }

  /** Drops what has come of files that have changed since, and keeps the rest warm. */
  refresh(): void {
    const stale = this.generation?.recorder.staleFiles();
    if (stale) this.release(stale);
    else this.generation = null;
  }

  private prepare(task: Task): Generation {
    if (this.generation === null || this.isSpent(this.generation)) this.generation = this.newGeneration();
    const { recorder, last } = this.generation;
    const unwanted = ++this.generation.entries % IDLE_ENTRIES === 0 ? recorder.idleFiles(IDLE_ENTRIES) : [];
    // An entry's value is most of what it leaves behind, and is cheapest to collect while young.
    const lastFile = last !== null && last.entry !== task.entry ? recorder.fileOnlyOf(last.entry) : null;
    this.release(lastFile === null ? unwanted : [...unwanted, lastFile]);
    return this.generation;
  }

  private release(files: readonly string[]): void {
    if (files.length === 0) return;
    this.generation?.vm.release(files);
    this.generation?.recorder.forget(files);
  }

  private giveVariables(task: Task): void {
    const generation = this.generation as Generation;
    const { vm, last } = generation;
    const { extVars, tlas } = this.setup.settings;
    // Data that is set again counts as changed, and the libraries that read it would be evaluated anew.
    if (last === null || last.extVars || last.tlas || task.extVars || task.tlas) {
      generation.last = null;
      setVariables(vm, { extVars: { ...extVars, ...task.extVars }, tlas: { ...tlas, ...task.tlas } });
    }
    generation.last = task;
  }

  private isSpent(generation: Generation): boolean {
    if (generation.entries >= MOST_ENTRIES) return true;
    if (Date.now() < this.nextHeapCheck) return false;
    this.nextHeapCheck = Date.now() + HEAP_PERIOD_MS;
    const { heapUsed } = process.memoryUsage();
    generation.leastHeap = Math.min(generation.leastHeap, heapUsed);
    return heapUsed > generation.leastHeap + MOST_GROWTH;
  }

  private newGeneration(): Generation {
    const { settings } = this.setup;
    const { guard, onMessage } = this.surroundings;
    const recorder = new Recorder(settings, (path) => this.readStream(path));
    const vm = new VM({
      ...settings,
      libraryPaths: undefined,
      importer: recorder,
      onTrace: onMessage,
      onWarning: onMessage,
      onProgramRun: () => {
        this.hasRunProgram = true;
      },
      guard: () => {
        try {
          guard();
        } catch (error) {
          this.fallback = 'memory';
          throw error;
        }
      },
    });
    return { vm, recorder, entries: 0, leastHeap: Number.POSITIVE_INFINITY, last: null };
  }

  private readStream(path: string): Uint8Array {
    if (this.surroundings.readStream) return this.surroundings.readStream(path);
    this.fallback = 'stream';
    throw new Error(`${path} is not a regular file`);
  }
}

/** Rendering for another thread or process. */
export function newService(setup: Setup, guard: () => void): (task: Task) => Reply {
  const messages: string[] = [];
  const renderer = new Renderer(setup, { guard, onMessage: (line) => messages.push(line) });
  return (task) => ({ outcome: renderer.render(task), messages: messages.splice(0) });
}
