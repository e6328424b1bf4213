// A run of `jsonnet` that notes what it reads, for the cache or for a depfile.

import type { VMOptions } from '../../api/node/vm.ts';
import { writeMessage } from '../../system/descriptors.ts';
import { writeOutput } from '../../system/output.ts';
import { type Chunks, sizeOf } from '../../system/replace-file.ts';
import { meaningOf, Slot } from '../../workspace/cache.ts';
import { type Fingerprint, holds } from '../../workspace/fingerprints.ts';
import type { Job } from '../../workspace/job.ts';
import { deliver, type Rendering, renderIn } from '../../workspace/render.ts';
import { Workspace, type WorkspaceOptions } from '../../workspace/workspace.ts';
import { depfileRule } from './depfile.ts';

/** A record is read whole, and a larger one would crowd the user's disk. */
const LARGEST_RECORD = 2 ** 28;

type RunOptions = Pick<VMOptions, 'guard' | 'observer' | 'limits'> & Pick<WorkspaceOptions, 'onProgramRun'>;

interface Result {
  readonly rendering: Rendering;
  readonly fingerprints: Fingerprint[];
  /** The lines of `std.trace`, and warnings. */
  readonly messages: string[];
}

interface Header extends Omit<Result, 'rendering'> {
  /** With `-m`, the files that the body holds. */
  readonly files: [name: string, size: number][] | null;
}

export function runRecorded(job: Job, options: RunOptions): void {
  const { input, as, dialect, settings, cache, depfile } = job;
  const slot =
    cache === undefined ? null : new Slot<Header>(cache, ['result', input, as, dialect, meaningOf(settings)]);
  let result = slot && recall(slot);
  if (result === null) {
    result = record(job, options);
    if (slot !== null) keep(slot, result);
  } else for (const message of result.messages) writeMessage(message);

  const { rendering, fingerprints } = result;
  const written = deliver(rendering, job);
  if (depfile === undefined) return;
  const read = fingerprints.filter(({ kind }) => kind === 'contents').map(({ path }) => path);
  const rule = depfileRule(job.outputFile === undefined ? written : [job.outputFile], read);
  writeOutput(depfile, [Buffer.from(rule)], job.createOutputDirs);
}

function record(job: Job, options: RunOptions): Result {
  const { input, settings } = job;
  const messages: string[] = [];
  const onMessage = (line: string): void => {
    messages.push(`${line}\n`);
    writeMessage(`${line}\n`);
  };
  const workspace = new Workspace({ ...options, onMessage, makesDigests: job.cache !== undefined });
  const rendering = renderIn(workspace, { ...settings, limits: options.limits }, input, job);
  return { rendering, messages, fingerprints: workspace.inputs };
}

function keep(slot: Slot<Header>, { rendering, fingerprints, messages }: Result): void {
  const isMulti = rendering instanceof Map;
  const body: Chunks = isMulti ? [...rendering.values()].flat() : rendering;
  if (fingerprints.some(({ kind }) => kind === 'volatile') || sizeOf(body) > LARGEST_RECORD) return;
  const files: Header['files'] = isMulti ? Array.from(rendering, ([name, chunks]) => [name, sizeOf(chunks)]) : null;
  slot.write({ fingerprints, messages, files }, body);
}

function recall(slot: Slot<Header>): Result | null {
  const kept = slot.read();
  if (kept === null) return null;
  const { header, body } = kept;
  const stamps = header.fingerprints.map(({ stamp }) => stamp);
  if (!header.fingerprints.every(holds)) return null;
  // After a fresh checkout, say, the next run need not read the files again.
  if (header.fingerprints.some(({ stamp }, index) => stamp !== stamps[index])) slot.write(header, [body]);
  if (header.files === null) return { ...header, rendering: [body] };
  const rendering = new Map<string, Chunks>();
  let start = 0;
  for (const [name, size] of header.files) {
    rendering.set(name, [body.subarray(start, start + size)]);
    start += size;
  }
  return { ...header, rendering };
}
