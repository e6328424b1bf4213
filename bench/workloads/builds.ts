// `bytesonnet build`: the real fleets with an empty cache and with a full one, and a generated fleet at two sizes.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Contestant, RUST_PEERS } from '../contestants.ts';
import { scratchPath } from '../scratch.ts';
import { type Evaluation, type Job, PROGRAMS_FOLDER, type Workload } from './workload.ts';

export const GENERATED_FLEET = 'entries';
/** The same under `--jobs 1`: only the larger fleet is sure to get threads, and each has a heap of its own. */
export const GENERATED_FLEET_ALONE = 'entries-one-job';
export const FLEET_SIZES: [number, number] = [1000, 10_000];
export const firstBuild = (fleet: string): string => `${fleet}-build`;
export const cachedBuild = (fleet: string): string => `${fleet}-cached`;

/** Of go-jsonnet's output for any entry of the generated fleet, once its name has been replaced by `NAME`. */
const ENTRY_SHA256 = 'e0ffde343b22b126b0c7b7511b7920295a63b54e5d8c5c7ac7448a27a6a33c28';

let places = 0;

/** Each job has folders of its own, since contestants take turns. */
function newPlace(): { root: string; out: string; cache: string } {
  const root = scratchPath(`build-${places++}`);
  return { root, out: join(root, 'out'), cache: join(root, 'cache') };
}

const outputOf = (out: string, entry: string): string => join(out, entry.replace(/\.jsonnet$/, '.json'));

function hashOutputs(paths: string[], change = (text: string): string => text): string {
  const hash = createHash('sha256');
  for (const path of paths) hash.update(existsSync(path) ? change(readFileSync(path, 'utf8')) : 'missing');
  return hash.digest('hex');
}

function matches({ entries, sha256 }: Evaluation, out: string): boolean {
  return hashOutputs(entries.map((entry) => outputOf(out, entry))) === sha256;
}

function ourJob({ command, runtime }: Contestant, evaluation: Evaluation, check = matches): Job | undefined {
  if (runtime === undefined) return undefined;
  const { root, out, cache } = newPlace();
  const { folder, options, entries } = evaluation;
  const script = join(dirname(command[runtime.length]), 'bytesonnet.cjs');
  return {
    folder,
    commands: [[...runtime, script, 'build', '--out-dir', out, ...options, ...entries]],
    environment: { BYTESONNET_CACHE: cache },
    prepare: () => rmSync(root, { recursive: true, force: true }),
    check: () => check(evaluation, out),
  };
}

/** Two processes at a time, as a Makefile or a script would run them. Their folders are made off the clock. */
function peerJob({ command }: Contestant, evaluation: Evaluation): Job {
  const { root, out } = newPlace();
  const { folder, options, entries } = evaluation;
  const inputFile = `${root}.arguments`;
  return {
    folder,
    commands: [['xargs', '-0', '-P2', '-n3', ...command, ...options]],
    inputFile,
    prepare: () => {
      rmSync(root, { recursive: true, force: true });
      for (const entry of entries) mkdirSync(dirname(outputOf(out, entry)), { recursive: true });
      writeFileSync(inputFile, entries.map((entry) => `-o\0${outputOf(out, entry)}\0${entry}\0`).join(''));
    },
    check: () => matches(evaluation, out),
  };
}

function withFullCache(job: Job): Job {
  const [program, ...words] = job.commands[0];
  let isFull = false;
  const prepare = (): void => {
    if (!isFull) execFileSync(program, words, { cwd: job.folder, env: job.environment, stdio: 'ignore' });
    isFull = true;
  };
  return { ...job, prepare };
}

export function fleetBuilds(fleets: Workload[]): Workload[] {
  return fleets.flatMap(({ name, evaluation }): Workload[] => {
    const describe = evaluation as () => Evaluation;
    const first = (contestant: Contestant): Job | undefined =>
      RUST_PEERS.includes(contestant.name) ? peerJob(contestant, describe()) : ourJob(contestant, describe());
    const cached = (contestant: Contestant): Job | undefined => {
      const job = ourJob(contestant, describe());
      return job && withFullCache(job);
    };
    return [
      { name: firstBuild(name), kind: 'build', job: first },
      { name: cachedBuild(name), kind: 'build', heat: 'startup', rounds: 30, job: cached },
    ];
  });
}

const nameOf = (index: number): string => `service-${String(index).padStart(5, '0')}`;

/** Each entry has a file of its own, and shares the libraries of the generated tree. */
function generateFleet(folder: string, size: number): void {
  cpSync(join(PROGRAMS_FOLDER, 'cluster'), folder, { recursive: true });
  for (let index = 0; index < size; index++) {
    const service = join(folder, 'services', nameOf(index));
    const config = `{ name: '${nameOf(index)}', team: 'shop', version: '1.0', port: 8080, stage: 'production' }\n`;
    mkdirSync(service, { recursive: true });
    writeFileSync(join(service, 'config.libsonnet'), config);
    writeFileSync(
      join(service, 'main.jsonnet'),
      "(import '../../application.libsonnet') { config+:: import 'config.libsonnet' }\n",
    );
  }
}

export function generatedBuilds(): Workload[] {
  return [...atBothSizes(GENERATED_FLEET, []), ...atBothSizes(GENERATED_FLEET_ALONE, ['--jobs', '1'])];
}

function atBothSizes(title: string, options: string[]): Workload[] {
  return FLEET_SIZES.map((size) => {
    const name = `${title}@${size}`;
    const check = (_: Evaluation, out: string): boolean =>
      Array.from({ length: size }, (_, index) => nameOf(index)).every((service) => {
        const path = join(out, 'services', service, 'main.json');
        return hashOutputs([path], (text) => text.replaceAll(service, 'NAME')) === ENTRY_SHA256;
      });
    const job = (contestant: Contestant): Job | undefined => {
      const folder = scratchPath(`fleet-of-${size}`);
      if (contestant.runtime && !existsSync(folder)) generateFleet(folder, size);
      return ourJob(contestant, { folder, options, entries: ['services/*/main.jsonnet'] }, check);
    };
    return { name, kind: 'build', heat: title, rounds: 3, job };
  });
}
