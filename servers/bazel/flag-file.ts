import { existsSync } from 'node:fs';
import { readInput } from '../../workspace/input.ts';

/** The arguments in the file that `@FILE` names, one a line. Undefined for another word, or the name of a real file. */
export function readFlagFile(word: string): string[] | undefined {
  const path = word.slice(1);
  if (word[0] !== '@' || path === '-' || existsSync(word) || !existsSync(path)) return undefined;
  const lines = readInput(path).text.split(/\r?\n/);
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}
