// From what the user listed to tasks, each with an output of its own inside the output folder.

import { existsSync } from 'node:fs';
import { basename, extname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { realLocation } from '../../system/locations.ts';
import { Locator } from '../../system/locator.ts';
import { UsageError } from '../../system/system-error.ts';
import { isTidy, under } from '../../system/tidy-paths.ts';
import type { BuildEntry, BuildOptions } from './options.ts';
import type { Task } from './task.ts';

export const loadGlobs = (): typeof import('../../system/globs.ts') => require('../../system/globs.ts');

/** A file's name is its own, whatever characters it has. */
export function isGlob(word: string): boolean {
  return /[*?[{]/.test(word) && !existsSync(word);
}

/** A file that is named or matched twice counts once. */
export function expand(listed: NonNullable<BuildOptions['entries']>): BuildEntry[] {
  const here = resolve();
  const seen = new Set<string>();
  return listed.flatMap((item) => {
    if (typeof item !== 'string') return item;
    const paths = isGlob(item) ? loadGlobs().filesMatching(item) : [item];
    if (paths.length === 0) throw new UsageError(`ERROR: no file matches ${item}`);
    return paths
      .filter((path) => seen.size < seen.add(isTidy(path) ? under(here, path) : resolve(path)).size)
      .map((entry) => ({ entry }));
  });
}

export function tasksOf(entries: readonly BuildEntry[], options: BuildOptions): Task[] {
  const { outDir } = options;
  const folder = join(outDir, '.');
  return entries.map(({ entry, output, extVars, tlas }): Task => {
    if (output !== undefined && isAbsolute(output)) throw outside(entry, output, outDir);
    return { entry, output: under(folder, output ?? defaultOutput(entry, options)), extVars, tlas };
  });
}

export function inShard(tasks: Task[], shard: BuildOptions['shard']): Task[] {
  if (shard === undefined) return tasks;
  // Dealt out in order of output, so that machines agree however their shells sort.
  const dealt = tasks.map(({ output }) => output).sort();
  const mine = new Set(dealt.filter((_, index) => index % shard.count === shard.index - 1));
  return tasks.filter(({ output }) => mine.has(output));
}

function defaultOutput(entry: string, { base = '.', split, yamlStream, format }: BuildOptions): string {
  const way = base === '.' && isTidy(entry) ? entry : relative(base, entry);
  if (way === '' || way.split(sep)[0] === '..' || isAbsolute(way)) {
    throw new UsageError(`ERROR: ${entry} is not inside ${base}: give --base a folder that holds all entries`);
  }
  const stem = way.slice(0, way.length - extname(way).length);
  return split ? stem : `${stem}.${yamlStream ? 'yaml' : (format ?? 'json')}`;
}

/** Throws unless each has a place of its own in the output folder, and tells those that hold others so. */
export function checkOutputs(tasks: readonly Task[], { outDir, split }: BuildOptions): void {
  const locator = new Locator();
  const root = realLocation(outDir);
  const inside = join(root, sep);
  const owners = new Map<string, Task>();
  for (const task of tasks) {
    const real = locator.locate(task.output);
    if (!real.startsWith(inside) && !(split && real === root)) throw outside(task.entry, task.output, outDir);
    const rival = owners.get(real);
    if (rival !== undefined) throw clash(rival, task);
    owners.set(real, task);
  }
  const names = new Set<string>();
  for (const [real, task] of owners) {
    names.add(basename(real));
    for (let folder = real; folder.length > root.length; ) {
      folder = folder.slice(0, folder.lastIndexOf(sep));
      const outer = owners.get(folder);
      if (outer === undefined) continue;
      if (!split) throw clash(outer, task);
      outer.reserved ??= [];
      outer.reserved.push(real);
    }
  }
  for (const { entry } of tasks) {
    const writer = names.has(basename(entry)) ? owners.get(realLocation(entry)) : undefined;
    if (writer !== undefined)
      throw new UsageError(`ERROR: the output of ${writer.entry} would replace the entry ${entry}`);
  }
}

function outside(entry: string, output: string, outDir: string): UsageError {
  return new UsageError(`ERROR: the output of ${entry}, ${output}, is not inside ${outDir}`);
}

function clash(first: Task, second: Task): UsageError {
  return new UsageError(`ERROR: ${first.entry} and ${second.entry} would both write ${first.output}`);
}
