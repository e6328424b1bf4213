// How an output differs from what it should be.

import { readFileSync, statSync } from 'node:fs';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { type Chunks, sizeOf } from '../../system/replace-file.ts';

/** Past these, a diff takes long to make and nobody reads it. */
const MOST_EDITS = 2000;
const LARGEST = 2 ** 26;

const NOTHING = '/dev/null';

/** `wanted` is null for a file that should not be there. */
export function describeDrift(path: string, wanted: Chunks | null): string {
  const present = contentsOf(path);
  const names = [present === null ? NOTHING : path, wanted === null ? NOTHING : path] as const;
  const brief = `--- ${names[0]}\n+++ ${names[1]}\nThe difference is too large to show.\n`;
  if (Math.max(present?.length ?? 0, sizeOf(wanted ?? [])) > LARGEST) return brief;
  const texts = [present?.toString() ?? '', Buffer.concat(wanted ?? []).toString()] as const;
  const options = { context: 3, maxEditLength: MOST_EDITS, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(...names, ...texts, undefined, undefined, options) ?? brief;
}

function contentsOf(path: string): Buffer | null {
  try {
    return statSync(path).isFile() ? readFileSync(path) : null;
  } catch {
    return null;
  }
}
