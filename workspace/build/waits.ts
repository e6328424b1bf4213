// Entries that import the outputs of others. Imports are lazy, so nobody knows of one until the entry has been
// evaluated. It then writes nothing, and waits to be evaluated again when those outputs are final.

import { relative } from 'node:path';
import { Locator } from '../../system/locator.ts';
import { fingerprintOf } from '../fingerprints.ts';
import type { Need, Outcome, Task } from './task.ts';

interface Wait {
  readonly task: Task;
  readonly outcome: Outcome;
  readonly needs: readonly Need[];
}

export class Waits {
  /** By output. */
  private readonly waits = new Map<string, Wait>();
  private readonly isPending: (output: string) => boolean;

  constructor(isPending: (output: string) => boolean) {
    this.isPending = isPending;
  }

  add(task: Task, outcome: Outcome, needs: readonly Need[]): void {
    this.waits.set(task.output, { task, outcome, needs });
  }

  isWaiting({ output }: Task): boolean {
    return this.waits.get(output)?.needs.some((need) => this.isPending(need.output)) === true;
  }

  /**
   * When all of these wait for each other: those that may do so without cause, as they are to be evaluated again.
   * An entry is charged with all that others have imported through the libraries that it shares, and with a whole
   * folder where it may read a source file in it.
   */
  doubtful(tasks: readonly Task[]): Task[] {
    const inexact = tasks.filter(({ output }) => {
      const wait = this.waits.get(output);
      return !wait?.task.isAlone || !wait.needs.every((need) => this.isPending(need.output));
    });
    if (inexact.length > 0) return inexact.map((task) => ({ ...task, isAlone: true }));
    const free = tasks.filter((task) => this.firmNeed(task.output) === undefined);
    return free.map(({ output }) => {
      const { task, needs } = this.waits.get(output) as Wait;
      return { ...task, unawaited: [...(task.unawaited ?? []), ...needs.map((need) => need.output)] };
    });
  }

  /** When none is doubtful: the entries of one cycle that this one is in or waits for, each with its failure. */
  cycleFrom({ output: start }: Task): [Task, Outcome][] {
    const way: string[] = [];
    let output = start;
    for (; !way.includes(output); output = (this.firmNeed(output) as Need).output) way.push(output);
    const cycle = way.slice(way.indexOf(output)).map((each) => this.waits.get(each) as Wait);
    const steps = cycle.map(({ task }, index) => {
      const { file } = this.firmNeed(task.output) as Need;
      return `\t${task.entry} imports ${relative('', file)}, the output of ${cycle[(index + 1) % cycle.length].task.entry}\n`;
    });
    const error = `ERROR: the imports of outputs form a cycle:\n${steps.join('')}`;
    return cycle.map(({ task, outcome: { inputs, durationMs } }) => [
      task,
      // Whether it lasts depends on what the other entries read.
      {
        status: 'failed',
        error,
        origin: error,
        inputs: [...inputs, fingerprintOf('volatile', task.entry)],
        outputs: [],
        durationMs,
      },
    ]);
  }

  /** A need for a file that the other entry yields, or for all that is known may. */
  private firmNeed(output: string): Need | undefined {
    const locator = new Locator();
    return this.waits.get(output)?.needs.find((need) => {
      const files = this.waits.get(need.output)?.outcome.files;
      return files === undefined || files.some((path) => locator.locate(path) === locator.respell(need.file));
    });
  }
}
