// One run of the `jsonnet` command.

import { writeMessage } from './descriptors.ts';
import { handover } from './handover.ts';
import { checkInputFile, readInput } from './input.ts';
import { withinMemory } from './memory.ts';
import { writeOutput } from './output.ts';
import { type Destination, deliver, type Input, type RenderOptions, render } from './render.ts';
import { type Settings, setVariables } from './settings.ts';
import { VM, type VMOptions } from './vm.ts';

const loadProfiler = (): typeof import('../profiler.ts') => require('../profiler.ts');

export interface Job extends Destination, RenderOptions {
  /** The file `-` is standard input. */
  readonly input: Input;
  readonly settings: Settings;
  readonly maxMemory?: number;
  /** Where to write a profile. */
  readonly profile?: string;
}

/** Returns the exit code, or throws. */
export function runJob(job: Job): number {
  return withinMemory(job.maxMemory, (guard) => {
    const input = inputOf(job.input);
    const profiler = job.profile === undefined ? undefined : new (loadProfiler().Profiler)();
    const vm = new VM({ ...commandOptions(job.settings, guard), observer: profiler });
    try {
      const rendering = render(setVariables(vm, job.settings), input, job);
      profiler?.stop();
      deliver(rendering, job);
    } finally {
      // A run that fails or times out is often the one to look into.
      if (profiler !== undefined) {
        profiler.stop();
        writeOutput(job.profile, [Buffer.from(profiler.toCpuProfile())], job.createOutputDirs);
        writeMessage(profiler.summary());
      }
    }
  });
}

export function inputOf(input: Input): Input {
  if (input === '-') return readInput(input);
  if (typeof input === 'string') checkInputFile(input);
  return input;
}

/** Of a VM whose messages go to standard error. */
export function commandOptions(settings: Settings, guard: () => void): VMOptions {
  const onLine = (line: string): void => writeMessage(`${line}\n`);
  const { timeoutMs } = settings.limits ?? {};
  const limits = {
    ...settings.limits,
    timeoutMs: timeoutMs && Math.max(0, Math.round(timeoutMs - (handover?.spentMs ?? 0))),
  };
  return { ...settings, limits, guard, onTrace: onLine, onWarning: onLine };
}
