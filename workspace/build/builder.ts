// A build: list the entries, skip those that the build log vouches for, and render the rest. It can be run again, warm.

import { resolve } from 'node:path';
import { checkOptions, checkString, checkStrings } from '../../api/options.ts';
import { logLine } from '../../api/vm.ts';
import { digestOfData } from '../../system/digest.ts';
import { defaultCacheFolder, meaningOf } from '../cache.ts';
import { type Fingerprint, holds } from '../fingerprints.ts';
import { newStreamReader, Recorder } from '../recorder.ts';
import { layoutOf } from '../render.ts';
import type { Settings } from '../settings.ts';
import { BuildLog } from './build-log.ts';
import type { BuildEntry, BuildOptions, BuildResult, EntryResult } from './options.ts';
import { readPlan } from './plan.ts';
import { Scheduler } from './scheduler.ts';
import type { Outcome, Setup, Task } from './task.ts';
import { checkOutputs, expand, inShard, tasksOf } from './tasks.ts';

/** So that a long build that is interrupted need not start over. */
const CHECKPOINT_MS = 30_000;

export class Builder {
  private readonly options: BuildOptions & { onTrace: (line: string) => void };
  private readonly setup: Setup;
  private readonly log: BuildLog;
  private readonly scheduler: Scheduler;
  private readonly readStream = newStreamReader();
  private plan: { entries: BuildEntry[] | null; fingerprints: Fingerprint[] } = { entries: null, fingerprints: [] };
  /** By output: what failed or drifted in an earlier run. It is never saved. */
  private readonly faults = new Map<string, { recipe: string; outcome: Outcome }>();

  constructor(options: BuildOptions) {
    checkBuildOptions(options);
    const { cache = defaultCacheFolder(), split = false, check = false, dialect, errorStyle } = options;
    this.options = { ...options, onTrace: options.onTrace ?? logLine };
    this.setup = {
      settings: settingsIn(options),
      as: layoutOf(split, options.yamlStream, options),
      dialect,
      check,
      errorStyle,
    };
    this.log = new BuildLog(cache === false ? null : cache, resolve(options.outDir));
    this.scheduler = new Scheduler(this.setup, this.options, this.readStream);
  }

  async run(): Promise<BuildResult> {
    const start = Date.now();
    const { log, options, setup } = this;
    options.signal?.throwIfAborted();
    const all = tasksOf([...expand(options.entries ?? []), ...this.plannedEntries()], options);
    const tasks = inShard(all, options.shard);
    const results = new Map<string, EntryResult>();
    const finish = ({ entry, output }: Task, result: Omit<EntryResult, 'entry' | 'output'>): void => {
      results.set(output, { entry, output, ...result });
      options.onEntry?.(results.get(output) as EntryResult, results.size, tasks.length);
    };
    const flags = digestOfData([meaningOf(setup.settings), setup.as, setup.dialect]);
    const recipeOf = ({ entry, extVars, tlas, reserved }: Task): string =>
      `${flags} ${extVars || tlas || reserved ? digestOfData([extVars, tlas, reserved]) : ''} ${entry}`;

    const outputs = new Set(all.map(({ output }) => output));
    // Following links to each output is much of the time of a build that has nothing to write, and so no need to.
    const checksFirst = setup.as === 'multi' || outputs.size < all.length;
    if (checksFirst) checkOutputs(all, options);
    log.lookAgain();
    const known = tasks.map((task) => this.recall(task.output, recipeOf(task)));
    if (!checksFirst && known.includes(null)) checkOutputs(all, options);

    const due: Task[] = [];
    for (const [index, task] of tasks.entries()) {
      const result = known[index];
      if (result !== null) finish(task, { ...result, cached: true, durationMs: 0 });
      else due.push(setup.as === 'multi' ? { ...task, earlier: log.outputsOf(task.output) } : task);
    }
    let savedAt = Date.now();
    const onOutcome = (task: Task, outcome: Outcome): void => {
      const { inputs, outputs: written, ...result } = outcome;
      const recipe = recipeOf(task);
      if (isGood(outcome)) log.record(task.output, recipe, inputs, written);
      else this.faults.set(task.output, { recipe, outcome });
      finish(task, { ...result, cached: false });
      if (Date.now() - savedAt < CHECKPOINT_MS) return;
      log.save(outputs, !setup.check);
      savedAt = Date.now();
    };
    try {
      if (due.length > 0) await this.scheduler.run(due, onOutcome);
    } finally {
      log.save(outputs, !setup.check);
    }
    const entries = tasks.map(({ output }) => results.get(output) as EntryResult);
    return { ok: entries.every(isGood), entries, durationMs: Date.now() - start };
  }

  /** The paths at which a change could matter to the next run. */
  paths(): string[] {
    const { entries = [], plan } = this.options;
    const named = [...entries, ...(this.plan.entries ?? [])].map((item) =>
      typeof item === 'string' ? item : item.entry,
    );
    const fingerprints = [
      this.plan.fingerprints,
      ...Array.from(this.faults.values(), ({ outcome }) => outcome.inputs),
    ].flat();
    const read = [...this.log.inputPaths(), ...fingerprints.map(({ path }) => path)];
    return [...new Set([plan ?? '', ...named, ...read])].filter((path) => path !== '');
  }

  private recall(output: string, recipe: string): Pick<EntryResult, 'status' | 'error'> | null {
    const fault = this.faults.get(output);
    if (fault?.recipe === recipe) {
      const { status, error, inputs } = fault.outcome;
      if (status === 'failed' && inputs.length > 0 && inputs.every(holds)) return { status, error };
    }
    this.faults.delete(output);
    // Even a fault that is undone by going back to the old text is news.
    return fault === undefined && this.log.isCurrent(output, recipe) ? { status: 'unchanged' } : null;
  }

  private plannedEntries(): BuildEntry[] {
    const { plan, onTrace } = this.options;
    if (plan === undefined) return [];
    if (this.plan.entries !== null && this.plan.fingerprints.every(holds)) return this.plan.entries;
    const recorder = new Recorder(this.setup.settings, this.readStream);
    let entries: BuildEntry[] | null = null;
    recorder.begin(plan);
    try {
      entries = readPlan(plan, this.setup.settings, recorder, onTrace);
      return entries;
    } finally {
      this.plan = { entries, fingerprints: recorder.end() };
    }
  }
}

function isGood({ status }: Pick<EntryResult, 'status'>): boolean {
  return status === 'built' || status === 'unchanged';
}

/** Without the options that are not about evaluation, so that they can be hashed and sent to a thread. */
function settingsIn(options: BuildOptions): Settings {
  return {
    libraryPaths: options.libraryPaths,
    maxStack: options.maxStack,
    maxTrace: options.maxTrace,
    stringOutput: options.stringOutput,
    trailingNewline: options.trailingNewline,
    format: options.format,
    yamlStyle: options.yamlStyle,
    preserveOrder: options.preserveOrder,
    natives: options.natives,
    limits: options.limits,
    extVars: options.extVars,
    tlas: options.tlas,
  } satisfies Record<keyof Settings, unknown>;
}

function checkBuildOptions(options: BuildOptions): void {
  const { outDir, entries, plan, shard, jobs, maxMemory } = options;
  checkOptions({ ...options, ...options.limits });
  checkStrings(options.libraryPaths ?? [], 'libraryPaths');
  if (checkString(outDir, 'outDir') === '') throw new TypeError('outDir must not be empty.');
  if (entries === undefined ? plan === undefined : !Array.isArray(entries))
    throw new TypeError('A build needs an array of entries, or a plan.');
  for (const item of entries ?? []) checkString(typeof item === 'object' ? item?.entry : item, 'An entry');
  const counts = {
    jobs,
    maxMemory,
    ...(shard && { 'shard.index': shard.index ?? 0, 'shard.count': shard.count ?? 0 }),
  };
  for (const [name, count] of Object.entries(counts)) {
    if (count !== undefined && !(Number.isInteger(count) && count >= 1)) {
      throw new TypeError(`${name} must be a whole number, 1 or more, and is ${count}.`);
    }
  }
  if (shard !== undefined && shard.index > shard.count)
    throw new TypeError('shard.index must not be above shard.count.');
}
