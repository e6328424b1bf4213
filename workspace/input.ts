import { accessSync, constants, readFileSync, statSync } from 'node:fs';
import { history, readAll, STDIN, writeMessage } from '../system/descriptors.ts';
import { reasonOf, UsageError } from '../system/system-error.ts';
import { decodeSource, encodingWarning, isUtf16 } from '../vm/session/encodings.ts';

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
    const bytes = path === '-' ? readAll(STDIN) : readFileSync(path);
    if (path === '-') history.standardInput = bytes;
    const text = decodeSource(bytes);
    const warning = isUtf16(bytes) ? null : encodingWarning(name, bytes, text);
    if (warning !== null) writeMessage(`${warning}\n`);
    return { name, text };
  } catch (cause) {
    throw new UsageError(`Reading input file: ${name}: ${reasonOf(cause)}`, { cause });
  }
}
