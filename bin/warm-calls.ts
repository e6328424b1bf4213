// The four drop-in commands, as `bytesonnet warm` runs them for a client: the same flags and the same work, but with
// evaluations from a workspace.

import type { Command } from 'commander';
import type { Service } from '../servers/warm/responder.ts';
import { inputOf, type Job } from '../workspace/job.ts';
import { deliver, render } from '../workspace/render.ts';
import { mayBeForBazel, newCommand, report, separateFlags } from './flags/command.ts';
import { defineEvaluate } from './flags/evaluate.ts';

const loadRecorded = (): typeof import('./runs/recorded.ts') => require('./runs/recorded.ts');
const loadTools = (): typeof import('./warm-tools.ts') => require('./warm-tools.ts');

/** Returns the exit code. */
export function runForCaller(name: string, words: readonly string[], service: Service): number {
  if (mayBeForBazel(words)) service.refuse();
  process.exitCode = 0;
  try {
    commandCalled(name, service).parse(separateFlags(words), { from: 'user' });
    return process.exitCode;
  } catch (error) {
    return report(error);
  }
}

function commandCalled(name: string, service: Service): Command {
  if (name !== 'jsonnet') return loadTools().toolCalled(name);
  return defineEvaluate(newCommand(name), false, (job) => evaluate(job, service));
}

/** The cache on disk is passed by: the workspace is quicker. */
function evaluate(job: Job, service: Service): number {
  if (job.maxMemory !== undefined || job.profile !== undefined) service.refuse();
  const { settings } = job;
  const input = inputOf(job.input);
  if (job.depfile === undefined) {
    const entry = typeof input === 'string' ? input : null;
    deliver(
      service.workspace.evaluate(settings, entry, (vm) => render(vm, input, job)),
      job,
    );
  } else {
    // A shared VM knows what an entry may have read, but not exactly what it did.
    const { guard, onProgramRun } = service;
    loadRecorded().runRecorded({ ...job, input, cache: undefined }, { guard, onProgramRun, limits: settings.limits });
  }
  return 0;
}
