// One run of the `jsonnet` command.

import { VM, type VMOptions } from '../../api/node/vm.ts';
import { writeMessage } from '../../system/descriptors.ts';
import { writeOutput } from '../../system/output.ts';
import { withinMemory } from '../../system/restart.ts';
import { restartState } from '../../system/restart-state.ts';
import { inputOf, type Job } from '../../workspace/job.ts';
import { deliver, type Rendering, render } from '../../workspace/render.ts';
import { type Settings, setVariables } from '../../workspace/settings.ts';

const loadProfiler = (): typeof import('../../api/profiler.ts') => require('../../api/profiler.ts');
const loadRecordedJob = (): typeof import('./recorded.ts') => require('./recorded.ts');

/** Returns the exit code, or throws. */
export function runJob(job: Job): number {
  return withinMemory(job.maxMemory, (guard) => {
    const input = inputOf(job.input);
    const evaluate = (options: VMOptions): Rendering =>
      profiled(job, (observer) => render(setVariables(new VM({ ...options, observer }), job.settings), input, job));
    const options = commandOptions(job.settings, guard);
    if (job.cache === undefined && job.depfile === undefined) deliver(evaluate(options), job);
    else loadRecordedJob().runRecorded({ ...job, input }, options, evaluate);
  });
}

function profiled(job: Job, work: (observer: VMOptions['observer']) => Rendering): Rendering {
  if (job.profile === undefined) return work(undefined);
  const profiler = new (loadProfiler().Profiler)();
  try {
    return work(profiler);
  } finally {
    // A run that fails or times out is often the one to look into.
    profiler.stop();
    writeOutput(job.profile, [Buffer.from(profiler.toCpuProfile())], job.createOutputDirs);
    writeMessage(profiler.summary());
  }
}

/** Of a VM whose messages go to standard error. */
export function commandOptions(settings: Settings, guard: () => void): VMOptions {
  const onLine = (line: string): void => writeMessage(`${line}\n`);
  const { timeoutMs } = settings.limits ?? {};
  const limits = {
    ...settings.limits,
    timeoutMs: timeoutMs && Math.max(0, Math.round(timeoutMs - (restartState?.spentMs ?? 0))),
  };
  return { ...settings, limits, guard, onTrace: onLine, onWarning: onLine };
}
