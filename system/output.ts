// Writing results to standard output, a file or a folder.

import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { STDOUT, writeAll } from './descriptors.ts';
import { isInside, realLocation } from './locations.ts';
import { type Chunks, replaceFile, sizeOf } from './replace-file.ts';
import { codeOf, reasonOf, UsageError } from './system-error.ts';

export type { Chunks };

/** Writes to a file, or to standard output if there is no path. */
export function writeOutput(path: string | undefined, chunks: Chunks, createFolders = false): void {
  try {
    if (path === undefined) writeAll(STDOUT, chunks);
    else {
      if (createFolders) mkdirSync(dirname(path), { recursive: true });
      replaceFile(path, chunks);
    }
  } catch (cause) {
    if (codeOf(cause) === 'EPIPE') throw cause;
    throw new UsageError(`Writing ${path ?? 'the output'}: ${reasonOf(cause)}`, { cause });
  }
}

/** Writes each file that would change, under `folder` and nowhere else, and returns the paths of all. */
export function writeFiles(folder: string, files: ReadonlyMap<string, Chunks>, createFolders: boolean): string[] {
  const targets = Array.from(files, ([name, chunks]) => ({ path: join(folder, name), chunks }));
  const realFolder = realLocation(folder);
  for (const { path } of targets) {
    if (!isInside(realFolder, realLocation(path))) throw new UsageError(`Writing ${path}: it is not inside ${folder}`);
    if (!createFolders && !existsSync(dirname(path)))
      throw new UsageError(`Writing ${path}: no such file or directory`);
  }
  for (const { path, chunks } of targets) if (!holds(path, chunks)) writeOutput(path, chunks, createFolders);
  return targets.map(({ path }) => path);
}

/** Whether the file has these contents already. */
export function holds(path: string, chunks: Chunks): boolean {
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size !== sizeOf(chunks)) return false;
    return readFileSync(path).equals(Buffer.concat(chunks));
  } catch {
    return false;
  }
}
