// Renders one entry after another in a workspace, and brings their outputs up to date.

import { formatError } from '../../api/format-error.ts';
import { describeError } from '../describe-error.ts';
import type { StreamReader } from '../files.ts';
import { type Fingerprint, fingerprintOf } from '../fingerprints.ts';
import { checkInputFile } from '../input.ts';
import { dialectOf, type Rendering, render } from '../render.ts';
import { Workspace } from '../workspace.ts';
import { updateOutputs } from './outputs.ts';
import type { Fallback, Outcome, Reply, Setup, Task } from './task.ts';

export interface Surroundings {
  /** Called every few milliseconds, and throws if memory is short. */
  readonly guard: () => void;
  readonly onMessage: (line: string) => void;
  /** Only the main thread has one. */
  readonly readStream?: StreamReader;
}

export class Renderer {
  private readonly setup: Setup;
  private readonly workspace: Workspace;
  private fallback: Fallback | null = null;

  constructor(setup: Setup, { guard, onMessage, readStream }: Surroundings) {
    this.setup = setup;
    this.workspace = new Workspace({
      onMessage,
      readStream: readStream ?? ((path) => this.refuseStream(path)),
      guard: () => {
        try {
          guard();
        } catch (error) {
          this.fallback = 'memory';
          this.workspace.clear();
          throw error;
        }
      },
    });
  }

  render(task: Task): Outcome | Fallback {
    const start = Date.now();
    const { check, errorStyle } = this.setup;
    this.fallback = null;
    let isEvaluating = false;
    let result: Omit<Outcome, 'inputs' | 'durationMs'>;
    let inputs: Fingerprint[] = [];
    try {
      checkInputFile(task.entry);
      const rendering = this.evaluate(task, () => {
        isEvaluating = true;
      });
      isEvaluating = false;
      inputs = this.workspace.inputs;
      result = updateOutputs(task, rendering, check);
    } catch (error) {
      // A fault outside the evaluation does not follow from the files read.
      inputs = isEvaluating ? this.workspace.inputs : [...inputs, fingerprintOf('volatile', task.entry)];
      result = {
        status: 'failed',
        outputs: [],
        error: (isEvaluating ? describeError : formatError)(error, errorStyle),
      };
    }
    return this.fallback ?? { ...result, inputs, durationMs: Date.now() - start };
  }

  /** Says that files may have changed. */
  refresh(): void {
    this.workspace.refresh();
  }

  /** `onStart` is called once the variables have been accepted. */
  private evaluate({ entry, extVars, tlas }: Task, onStart: () => void): Rendering {
    const { settings, as, dialect } = this.setup;
    const variables = { extVars: { ...settings.extVars, ...extVars }, tlas: { ...settings.tlas, ...tlas } };
    return this.workspace.evaluate({ ...settings, ...variables }, entry, (vm) => {
      onStart();
      return render(vm, entry, { as, dialect: dialectOf(entry, dialect) });
    });
  }

  private refuseStream(path: string): never {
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
