// One run of the `jsonnet` command.

import { VM, type VMOptions } from '../../api/node/vm.ts';
import { writeMessage } from '../../system/descriptors.ts';
import { writeOutput } from '../../system/output.ts';
import { withinMemory } from '../../system/restart.ts';
import { restartState } from '../../system/restart-state.ts';
import { inputOf, type Job } from '../../workspace/job.ts';
import { deliver, render } from '../../workspace/render.ts';
import { type Settings, setVariables } from '../../workspace/settings.ts';

const loadProfiler = (): typeof import('../../api/profiler.ts') => require('../../api/profiler.ts');
const loadRecordedJob = (): typeof import('./recorded.ts') => require('./recorded.ts');

/** Returns the exit code, or throws. */
export function runJob(job: Job): number {
  return withinMemory(job.maxMemory, (guard) => {
    const input = inputOf(job.input);
    profiled(job, (observer) => {
      const options = { ...commandOptions(job.settings, guard), observer };
      if (job.cache !== undefined || job.depfile !== undefined)
        loadRecordedJob().runRecorded({ ...job, input }, options);
      else deliver(render(setVariables(new VM(options), job.settings), input, job), job);
    });
  });
}

function profiled(job: Job, work: (observer: VMOptions['observer']) => void): void {
  const profiler = job.profile === undefined ? undefined : new (loadProfiler().Profiler)();
  try {
    work(profiler);
  } finally {
    // A run that fails or times out is often the one to look into.
    if (profiler !== undefined) {
      profiler.stop();
      writeOutput(job.profile, [Buffer.from(profiler.toCpuProfile())], job.createOutputDirs);
      writeMessage(profiler.summary());
    }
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
