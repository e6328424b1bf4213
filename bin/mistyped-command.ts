// `bytesonnet` takes a first word that is no command for a file. This tells when it was meant as a command after all.

import { existsSync } from 'node:fs';
import { nearestName } from '../compiler/spelling.ts';
import { UsageError } from '../system/system-error.ts';

/** Work that has a program of its own, by the words that other tools use for it. */
const PROGRAMS: readonly (readonly [string, string])[] = [
  ['fmt', 'jsonnetfmt'],
  ['format', 'jsonnetfmt'],
  ['lint', 'jsonnet-lint'],
  ['deps', 'jsonnet-deps'],
  ['lsp', 'jsonnet-language-server'],
  ['version', 'bytesonnet --version'],
  ['evaluate', 'bytesonnet eval'],
];

/** The error to report, if `word` names no file and is near a command. */
export function mistypedCommand(word: string, commands: readonly string[]): UsageError | undefined {
  if (existsSync(word)) return undefined;
  const lines = new Map([...PROGRAMS, ...commands.map((name) => [name, `bytesonnet ${name}`] as const)]);
  const meant = lines.get(word) ?? lines.get(nearestName(word, lines.keys()) ?? '');
  if (meant === undefined) return undefined;
  return new UsageError(`ERROR: ${word} is neither a command nor a file\n  Did you mean ${meant}?`);
}
