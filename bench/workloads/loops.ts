// A shell loop with one call for each entry, as users have them: ours under `bytesonnet warm`, its start and end included.

import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Contestant, REFERENCE } from '../contestants.ts';
import { hashFile } from '../hash.ts';
import { scratchPath } from '../scratch.ts';
import { type Evaluation, type Job, PROGRAMS_FOLDER, type Workload } from './workload.ts';

export const warmLoop = (name: string): string => `${name}-warm`;
export const parallelLoop = (name: string): string => `${name}-warm-parallel`;
export const editedTree = (name: string): string => `${name}-warm-edited`;
export const TRIVIAL_LOOP: string = warmLoop('trivial');
const TRIVIAL_CALLS = 200;
const TRIVIAL_OUTPUT = '{\n   "greeting": "Hello, world"\n}\n';

const quoted = (words: readonly string[]): string =>
  words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(' ');

function warm({ command, runtime }: Pick<Required<Contestant>, 'command' | 'runtime'>): string[] {
  return [...runtime, join(dirname(command[runtime.length]), 'bytesonnet.cjs'), 'warm', '--'];
}

/** How a script of the contestant's is started, and what it calls the evaluator. */
function launch({ command, runtime }: Contestant): { shell: string[]; jsonnet: string } {
  if (runtime === undefined) return { shell: ['sh', '-ec'], jsonnet: quoted(command) };
  return { shell: [...warm({ command, runtime }), 'sh', '-ec'], jsonnet: 'jsonnet' };
}

function serialJob(contestant: Contestant, { folder, options, entries, sha256 }: Evaluation): Job {
  const { shell, jsonnet } = launch(contestant);
  return {
    folder,
    commands: [[...shell, `for entry; do ${jsonnet} ${quoted(options)} "$entry"; done`, 'loop', ...entries]],
    check: (outputFile) => hashFile(outputFile) === sha256,
  };
}

function parallelJob(contestant: Contestant, { folder, options, entries, sha256 }: Evaluation): Job {
  const { shell, jsonnet } = launch(contestant);
  const out = scratchPath('loop-outputs');
  const inputFile = scratchPath('loop-arguments');
  const paths = entries.map((_, index) => join(out, `${index}.json`));
  return {
    folder,
    commands: [[...shell, `exec xargs -0 -P2 -n3 ${jsonnet} ${quoted(options)}`]],
    inputFile,
    prepare: () => {
      rmSync(out, { recursive: true, force: true });
      mkdirSync(out);
      writeFileSync(inputFile, entries.map((entry, index) => `-o\0${paths[index]}\0${entry}\0`).join(''));
    },
    check: () =>
      paths.reduce((hash, path) => hash.update(readFileSync(path)), createHash('sha256')).digest('hex') === sha256,
  };
}

/** Only the second call is timed, and for the peers too. */
function editedJob({ command, runtime }: Contestant, { folder, options, entries, sha256 }: Evaluation): Job {
  const timeFile = scratchPath('edited-time');
  const driver = [process.execPath, join(PROGRAMS_FOLDER, 'after-edit.cjs'), timeFile, entries[0]];
  const words = runtime ? [...warm({ command, runtime }), ...driver, 'jsonnet'] : [...driver, ...command];
  return {
    folder,
    commands: [[...words, ...options]],
    duration: () => Number(readFileSync(timeFile, 'utf8')),
    check: (outputFile) => hashFile(outputFile) === sha256,
  };
}

function trivialCalls(): Evaluation {
  const sha256 = createHash('sha256').update(TRIVIAL_OUTPUT.repeat(TRIVIAL_CALLS)).digest('hex');
  return { folder: PROGRAMS_FOLDER, options: [], entries: new Array(TRIVIAL_CALLS).fill('trivial.jsonnet'), sha256 };
}

export function loopWorkloads(real: Workload[]): Workload[] {
  const row = (name: string, job: typeof serialJob, describe: () => Evaluation, racesReference: boolean): Workload => ({
    name,
    kind: 'warm',
    job: (contestant) => (racesReference || contestant.name !== REFERENCE ? job(contestant, describe()) : undefined),
  });
  const rows = real.flatMap(({ name, kind, evaluation }) => {
    const describe = evaluation as () => Evaluation;
    if (kind === 'tree') return row(editedTree(name), editedJob, describe, false);
    if (kind === 'loop') return row(warmLoop(name), serialJob, describe, true);
    if (kind !== 'fleet') return [];
    return [row(warmLoop(name), serialJob, describe, false), row(parallelLoop(name), parallelJob, describe, false)];
  });
  return [row(TRIVIAL_LOOP, serialJob, trivialCalls, true), ...rows];
}
