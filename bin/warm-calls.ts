// The four drop-in commands, as `bytesonnet warm` runs them for a client: the same flags and the same work, but with
// evaluations from a workspace.

import type { Command } from 'commander';
import type { Service } from '../servers/warm/responder.ts';
import { inputOf, type Job } from '../workspace/job.ts';
import { deliver, renderIn } from '../workspace/render.ts';
import { mayBeForBazel, newCommand, report, separateFlags } from './flags/command.ts';
import { defineEvaluate } from './flags/evaluate.ts';
import type { EvaluationFlags } from './flags/settings.ts';

const loadRecorded = (): typeof import('./runs/recorded.ts') => require('./runs/recorded.ts');
const loadTools = (): typeof import('./warm-tools.ts') => require('./warm-tools.ts');

let jsonnet: Command | undefined;

/** Returns the exit code. A thread must always come with the same service. */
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

/** Defining a command takes longer than most calls of it, and commander resets its own state for each. */
function commandCalled(name: string, service: Service): Command {
  if (name !== 'jsonnet') return loadTools().toolCalled(name);
  jsonnet ??= defineEvaluate(newCommand(name), false, (job) => evaluate(job, service));
  const { extVars, tlas } = jsonnet.opts<EvaluationFlags>();
  extVars.clear();
  tlas.clear();
  return jsonnet;
}

/** The cache on disk is passed by: the workspace is quicker. */
function evaluate(job: Job, service: Service): number {
  if (job.maxMemory !== undefined || job.profile !== undefined) service.refuse();
  const { settings } = job;
  const input = inputOf(job.input);
  if (job.depfile === undefined) {
    deliver(renderIn(service.workspace, settings, input, job), job);
  } else {
    // A shared VM knows what an entry may have read, but not exactly what it did.
    const { guard, onProgramRun } = service;
    loadRecorded().runRecorded({ ...job, input, cache: undefined }, { guard, onProgramRun, limits: settings.limits });
  }
  return 0;
}
