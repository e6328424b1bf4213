// Brings an entry's files into line with its rendering, or says how they differ.

import { rmdirSync, statSync, unlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isInside } from '../../system/locations.ts';
import { Locator } from '../../system/locator.ts';
import { type Chunks, holds, writeOutput } from '../../system/output.ts';
import { reasonOf, UsageError } from '../../system/system-error.ts';
import { contentsFingerprint, holds as isUntouched, stampOf } from '../fingerprints.ts';
import type { Rendering } from '../render.ts';
import type { Outcome, Task } from './task.ts';

const loadDrift = (): typeof import('./drift.ts') => require('./drift.ts');

export function updateOutputs(
  task: Task,
  rendering: Rendering,
  check: boolean,
): Pick<Outcome, 'status' | 'outputs' | 'diff'> {
  const { files, obsolete } =
    rendering instanceof Map
      ? splitFiles(task, rendering)
      : { files: new Map([[task.output, rendering]]), obsolete: [] };
  const changed = [...files].filter(([path, chunks]) => !holds(path, chunks));
  const isSame = changed.length + obsolete.length === 0;
  if (check && !isSame) {
    const { describeDrift } = loadDrift();
    const diffs = [
      ...changed.map((file) => describeDrift(...file)),
      ...obsolete.map((path) => describeDrift(path, null)),
    ];
    return { status: 'drifted', outputs: [], diff: diffs.join('') };
  }
  // Nothing goes until the new files are there, unless it is in their way.
  const inTheWay = obsolete.filter((old) => changed.some(([path]) => isInside(old, path) || isInside(path, old)));
  for (const path of inTheWay) remove(path, task.output);
  for (const [path, chunks] of changed) writeOutput(path, chunks, true);
  for (const path of obsolete) if (!inTheWay.includes(path)) remove(path, task.output);
  const outputs = Array.from(files, ([path, chunks]) => contentsFingerprint(path, chunks, stampOf(statSync(path))));
  return { status: isSame ? 'unchanged' : 'built', outputs };
}

/** A file is obsolete if the last build wrote it, this one does not, and nobody has edited it. */
function splitFiles(task: Task, rendering: Map<string, Chunks>): { files: Map<string, Chunks>; obsolete: string[] } {
  const { output, reserved = [], earlier = [] } = task;
  const locator = new Locator();
  const folder = locator.locate(output);
  const objection = (path: string): string | null => {
    const real = locator.locate(path);
    if (!isInside(folder, real)) return `it is not inside ${output}`;
    return reserved.some((other) => other === real || isInside(other, real)) ? "it is in another entry's folder" : null;
  };
  const files = new Map<string, Chunks>();
  for (const [name, chunks] of rendering) {
    const path = join(output, name);
    const reason = objection(path);
    if (reason !== null) throw new UsageError(`Writing ${path}: ${reason}`);
    files.set(path, chunks);
  }
  const obsolete = earlier.filter(
    (fingerprint) => !files.has(fingerprint.path) && objection(fingerprint.path) === null && isUntouched(fingerprint),
  );
  return { files, obsolete: obsolete.map(({ path }) => path) };
}

function remove(path: string, root: string): void {
  try {
    unlinkSync(path);
  } catch (cause) {
    throw new UsageError(`Removing ${path}: ${reasonOf(cause)}`, { cause });
  }
  try {
    for (let folder = dirname(path); isInside(root, folder); folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // The folder holds more.
  }
}
