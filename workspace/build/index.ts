import type { BuildOptions, BuildResult } from './options.ts';

export type { BuildEntry, BuildOptions, BuildResult, EntryResult, PrunedFile } from './options.ts';

const loadBuilder = (): typeof import('./builder.ts') => require('./builder.ts');

/**
 * Renders many entries into a folder, as `bytesonnet build` does. An entry that fails is in the result; the promise is
 * rejected only for a fault in the options or the plan, for a folder that it will not prune, or by the signal.
 */
export async function build(options: BuildOptions): Promise<BuildResult> {
  return new (loadBuilder().Builder)(options).run();
}
