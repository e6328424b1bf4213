// Writing results. A file is replaced in one step, so that a failure or a kill leaves the earlier one whole.

import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fchownSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { STDOUT, writeAll } from './descriptors.ts';
import { isInside, realLocation } from './locations.ts';
import { codeOf, reasonOf, UsageError } from './system-error.ts';

export type Chunks = readonly Uint8Array[];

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
    if (!stats.isFile() || stats.size !== chunks.reduce((size, { length }) => size + length, 0)) return false;
    return readFileSync(path).equals(Buffer.concat(chunks));
  } catch {
    return false;
  }
}

function replaceFile(path: string, chunks: Chunks): void {
  const old = statSync(path, { throwIfNoEntry: false });
  // A device or a pipe cannot be replaced, and /dev/stdout may lead to a file that the shell holds open.
  if (old !== undefined && (!old.isFile() || old.nlink > 1 || /^\/(dev\/(std|fd\/)|proc\/)/.test(path))) {
    writeInPlace(path, chunks);
    return;
  }
  if (old !== undefined) accessSync(path, constants.W_OK);
  const target = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ? realLocation(path) : path;
  const temporary = join(dirname(target), `.bytesonnet-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    writeInPlace(temporary, chunks, old);
    renameSync(temporary, target);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    // The file may be writable where its folder is not, or be a mount point of its own.
    if (old === undefined || !['EACCES', 'EPERM', 'EBUSY', 'EROFS'].includes(codeOf(error) ?? '')) throw error;
    writeInPlace(path, chunks);
  }
}

function writeInPlace(path: string, chunks: Chunks, like?: Stats): void {
  const descriptor = openSync(path, 'w', like?.mode);
  try {
    if (like !== undefined) {
      fchownSync(descriptor, like.uid, like.gid);
      fchmodSync(descriptor, like.mode);
    }
    writeAll(descriptor, chunks);
  } finally {
    closeSync(descriptor);
  }
}
