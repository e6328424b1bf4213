// Writing results to standard output, a file or a folder.

import { constants } from 'node:fs';
import { dirname, isAbsolute, join, normalize } from 'node:path';
import { writeStandardOutput } from './descriptors.ts';
import { deviceOf } from './devices.ts';
import { existsSync, mkdirSync, readFileSync, statSync } from './files.ts';
import { isInside, realLocation } from './locations.ts';
import { type Chunks, replaceFile, sizeOf, writeThrough } from './replace-file.ts';
import { codeOf, reasonOf, UsageError } from './system-error.ts';

export type { Chunks };

/** As go-jsonnet makes them, whatever more the umask allows. */
const FOLDER_MODE = 0o755;

/** Writes to a file, or to standard output if there is no path. */
export function writeOutput(path: string | undefined, chunks: Chunks, createFolders = false): void {
  try {
    if (path === undefined) writeStandardOutput(chunks);
    else writeFile(path, chunks, createFolders);
  } catch (cause) {
    if (codeOf(cause) === 'EPIPE') throw cause;
    throw new UsageError(`Writing ${path ?? 'the output'}: ${reasonOf(cause)}`, { cause });
  }
}

function writeFile(path: string, chunks: Chunks, createFolders: boolean): void {
  const device = deviceOf(path);
  if (device !== undefined) {
    writeThrough(device, chunks, constants.O_WRONLY);
    return;
  }
  if (createFolders) {
    const folder = dirname(path);
    // go-jsonnet makes the folder with `link/..` struck out, and so succeeds only if the real one is there already.
    mkdirSync(existsSync(folder) ? normalize(folder) : folder, { recursive: true, mode: FOLDER_MODE });
  }
  replaceFile(path, chunks);
}

/**
 * Writes each file that would change, under `folder` and nowhere else, and returns the paths of all. As in go-jsonnet,
 * a `..` in the folder or in a name strikes out the part before it, even a link, and `folder` is the root of a name
 * that is absolute.
 */
export function writeFiles(folder: string, files: ReadonlyMap<string, Chunks>, createFolders: boolean): string[] {
  const pathOf = (name: string): string => join(folder, isAbsolute(name) ? normalize(name) : name, '.');
  const targets = Array.from(files, ([name, chunks]) => ({ path: pathOf(name), chunks }));
  const realFolder = realLocation(normalize(folder));
  for (const { path } of targets) {
    if (!isInside(realFolder, realLocation(path))) throw new UsageError(`Writing ${path}: it is not inside ${folder}`);
    if (deviceOf(path) !== undefined) throw new UsageError(`Writing ${path}: it is the name of a device`);
    if (!createFolders && !existsSync(dirname(path)))
      throw new UsageError(`Writing ${path}: no such file or directory`);
  }
  for (const { path, chunks } of targets) if (!holds(path, chunks)) writeOutput(path, chunks, createFolders);
  return targets.map(({ path }) => path);
}

/** Whether the file has these contents already. */
export function holds(path: string, chunks: Chunks): boolean {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile() || stats.size !== sizeOf(chunks)) return false;
    return readFileSync(path).equals(Buffer.concat(chunks));
  } catch {
    return false;
  }
}
