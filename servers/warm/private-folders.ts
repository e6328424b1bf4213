// The folders of `bytesonnet warm`, which last only as long as it does.

import { mkdtempSync, readdirSync, rmdirSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { reasonOf, UsageError } from '../../system/system-error.ts';

/** Linux keeps this in memory, where files come and go several times as fast. Programs may not be run from it. */
const SHARED_MEMORY = '/dev/shm';

/** For the calls and their outputs. Undefined if the user has chosen a place, or there is none better. */
export function folderInMemory(): string | undefined {
  try {
    return process.platform === 'linux' && !process.env.TMPDIR
      ? mkdtempSync(`${SHARED_MEMORY}/bytesonnet-`)
      : undefined;
  } catch {
    return undefined;
  }
}

/** Only its owner can enter it. */
export function privateFolder(): string {
  try {
    if (resolve(tmpdir()).includes(delimiter))
      throw new Error(`PATH cannot hold a folder with ${delimiter} in its name`);
    return mkdtempSync(resolve(tmpdir(), 'bytesonnet-'));
  } catch (cause) {
    throw unusable(cause);
  }
}

export function unusable(cause: unknown): UsageError {
  return new UsageError(`ERROR: setting up in ${tmpdir()}: ${reasonOf(cause)}. Set TMPDIR to another folder.`, {
    cause,
  });
}

/** A recursive `rmSync` loads more of Node, and takes several times as long. */
export function removeFolder(folder: string): void {
  // A client may be claiming a slot just now.
  for (let attempt = 0; attempt < 3; attempt++) {
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        (entry.isDirectory() ? removeFolder : unlinkSync)(join(folder, entry.name));
      }
      rmdirSync(folder);
      return;
    } catch {}
  }
}
