import { join } from 'node:path';
import type { Contestant } from '../contestants.ts';
import { hashFile } from '../hash.ts';

export const PROGRAMS_FOLDER: string = join(__dirname, '../programs');

export type Kind =
  | 'startup'
  | 'program'
  | 'generated'
  | 'scaling'
  | 'tree'
  | 'fleet'
  | 'loop'
  | 'warm'
  | 'small'
  | 'micro'
  | 'suite'
  | 'first-call'
  | 'file'
  | 'build'
  | 'tool'
  | 'dialect'
  | 'library';

/** What one contestant does in one round. */
export interface Job {
  folder: string;
  /** Run one after another, with their stdout joined in one file. */
  commands: string[][];
  /** More variables for them. */
  environment?: Record<string, string>;
  /** Their stdin. */
  inputFile?: string;
  /** Called off the clock before each run, as `check` is after it. */
  prepare?: () => void;
  /** The milliseconds that count, where that is only a part of the job. */
  duration?: () => number;
  check?: (outputFile: string) => boolean;
}

export interface Workload {
  name: string;
  kind: Kind;
  /** Workloads whose times are divided by each other share a heat, and take turns within it. */
  heat?: string;
  rounds?: number;
  timeoutSeconds?: number;
  /** Undefined for a contestant that sits this workload out. */
  job: (contestant: Contestant) => Job | undefined;
  evaluation?: () => Evaluation;
}

/** `jsonnet OPTIONS ENTRY` in a folder, once for each entry. The hash is of go-jsonnet's outputs, joined. */
export interface Evaluation {
  folder: string;
  options: string[];
  entries: string[];
  sha256?: string;
}

export type EvaluationWorkload = Workload & { evaluation: () => Evaluation };

export function evaluationJob({ command }: Contestant, { folder, options, entries, sha256 }: Evaluation): Job {
  return {
    folder,
    commands: entries.map((entry) => [...command, ...options, entry]),
    check: sha256 === undefined ? undefined : (outputFile) => hashFile(outputFile) === sha256,
  };
}

/** The usual workload, in which everyone gets the same arguments. `describe` is called once, and only if it is run. */
export function evaluationWorkload(settings: Omit<Workload, 'job'>, describe: () => Evaluation): EvaluationWorkload {
  let described: Evaluation | undefined;
  const evaluation = (): Evaluation => (described ??= describe());
  return { ...settings, evaluation, job: (contestant) => evaluationJob(contestant, evaluation()) };
}
