import { constants } from 'node:fs';
import { decodeProgram } from '../api/source-text.ts';
import { readStandardInput, writeMessage } from '../system/descriptors.ts';
import { accessSync, readFileSync, statSync } from '../system/files.ts';
import { reasonOf, UsageError } from '../system/system-error.ts';

/** A file named on the command line must be where it is said to be: the library paths do not apply to it. */
export function checkInputFile(path: string): void {
  let isFolder: boolean;
  try {
    accessSync(path, constants.R_OK);
    isFolder = statSync(path).isDirectory();
  } catch (cause) {
    throw new UsageError(`Opening input file: ${path}: ${reasonOf(cause)}`, { cause });
  }
  if (isFolder) throw new UsageError(`Reading input file: ${path}: is a directory`);
}

/** The text of a file named on the command line, where `-` is standard input. */
export function readInput(path: string): { name: string; text: string } {
  if (path !== '-') checkInputFile(path);
  const name = path === '-' ? '<stdin>' : path;
  try {
    const bytes = path === '-' ? readStandardInput() : readFileSync(path);
    const { text, warning } = decodeProgram(name, bytes);
    if (warning !== null) writeMessage(`${warning}\n`);
    return { name, text };
  } catch (cause) {
    throw new UsageError(`Reading input file: ${name}: ${reasonOf(cause)}`, { cause });
  }
}
