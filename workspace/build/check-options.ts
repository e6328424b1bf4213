import { checkOptions, checkString, checkStrings } from '../../api/options.ts';
import type { BuildOptions } from './options.ts';

/** For callers without a type checker. */
export function checkBuildOptions(options: BuildOptions): void {
  const { outDir, entries, plan, shard, jobs, maxMemory } = options;
  checkOptions({ ...options, ...options.limits });
  for (const name of ['libraryPaths', 'exclude', 'keep'] as const) checkStrings(options[name] ?? [], name);
  checkString(options.extension ?? '', 'extension');
  if (typeof (options.prune ?? false) !== 'boolean') throw new TypeError('prune must be true or false.');
  if (checkString(outDir, 'outDir') === '') throw new TypeError('outDir must not be empty.');
  if (entries === undefined ? plan === undefined : !Array.isArray(entries))
    throw new TypeError('A build needs an array of entries, or a plan.');
  for (const item of entries ?? []) {
    checkString(typeof item === 'object' ? item?.entry : item, 'An entry');
    if (typeof item === 'string') continue;
    checkOptions({ format: item.format });
    checkString(item.extension ?? '', 'extension');
  }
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
