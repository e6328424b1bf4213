// The types of what `build` takes and gives.

import type { FormatErrorOptions } from '../../api/format-error.ts';
import type { EvaluateOptions } from '../../api/options.ts';
import type { Settings } from '../settings.ts';

/** One rendering of a file. Its variables are added to those of the build, and win. */
export interface BuildEntry extends Pick<Settings, 'extVars' | 'tlas'> {
  entry: string;
  /** Relative to `outDir`. By default, the entry's path from `base` with the ending of the format. */
  output?: string;
}

export interface BuildOptions extends Settings {
  outDir: string;
  /** Paths and globs, or entries with an output or variables of their own. */
  entries?: readonly (string | BuildEntry)[];
  /** A Jsonnet file that lists more entries. */
  plan?: string;
  /** The folder whose layout `outDir` repeats. The default is the working directory. */
  base?: string;
  /** Write each field as a file, in a folder for each entry. */
  split?: boolean;
  /** Write each element as a document in a YAML stream. */
  yamlStream?: boolean;
  /** By default Jsonnet, or CJSON for a `.cjson` file. */
  dialect?: EvaluateOptions['dialect'];
  /** The most entries to evaluate at once. The default is the number of processors. */
  jobs?: number;
  /** Write nothing, and report the outputs that differ as `drifted`. */
  check?: boolean;
  /** Build only one of `count` parts of the entries. `index` counts from 1. */
  shard?: { index: number; count: number };
  /** The cache's folder, or false for none. The default is `BYTESONNET_CACHE`, or else in the user's cache folder. */
  cache?: string | false;
  /** In MiB, for each evaluation. */
  maxMemory?: number;
  /** Gets each line of `std.trace`, and each warning. By default they go to `console.error`. */
  onTrace?: (line: string) => void;
  /** Called as each entry is done. */
  onEntry?: (result: EntryResult, done: number, total: number) => void;
  /** Stops the build between entries. */
  signal?: AbortSignal;
  /** @internal */
  errorStyle?: FormatErrorOptions;
  /** @internal How long to work alone before threads are considered. */
  patienceMs?: number;
}

export interface EntryResult {
  entry: string;
  /** The file, or with `split` the folder, `outDir` included. */
  output: string;
  /** `built` was written, and `unchanged` had no need to be. */
  status: 'built' | 'unchanged' | 'drifted' | 'failed';
  /** It was not evaluated, since nothing that it read has changed. */
  cached: boolean;
  durationMs: number;
  /** Of a failed entry: the message and trace, as the command prints them. */
  error?: string;
  /** Of a drifted entry: a unified diff from what is there to what should be. */
  diff?: string;
}

export interface BuildResult {
  /** No entry failed or drifted. */
  ok: boolean;
  /** In the order given. */
  entries: EntryResult[];
  durationMs: number;
}
