// What `jsonnetfmt` does with files.

import { Source } from '../../compiler/source.ts';
import { formatSource } from '../../source-tools/format/format.ts';
import { completeOptions, type FormatOptions } from '../../source-tools/format/options.ts';
import { readStandardInput } from '../../system/descriptors.ts';
import { readFileSync } from '../../system/files.ts';
import { writeOutput } from '../../system/output.ts';
import { reasonOf, UsageError } from '../../system/system-error.ts';
import { checkInputFile } from '../../workspace/input.ts';
import { decodeLosslessly, encodeLosslessly } from './invalid-bytes.ts';

export { MAX_INDENT } from '../../source-tools/format/options.ts';

export interface FormatJob {
  /** Paths, where `-` is standard input; or, with `exec`, programs. */
  readonly inputs: readonly string[];
  readonly style: Partial<FormatOptions>;
  readonly exec?: boolean;
  readonly inPlace?: boolean;
  readonly test?: boolean;
  readonly outputFile?: string;
}

/** With `inPlace` or `test`, lists the files that are not formatted, and stops at the first error. Returns the exit code. */
export function formatFiles({ inputs, style, exec = false, inPlace, test, outputFile }: FormatJob): number {
  const options = completeOptions(style);
  if (!inPlace && !test) {
    if (inputs.length > 1) throw new UsageError(`ERROR: only one ${exec ? 'code' : 'filename'} is allowed`);
    writeOutput(outputFile, [formatInput(inputs[0], exec, options).after], true);
    return 0;
  }
  let changesAny = false;
  for (const input of inputs) {
    if (inPlace && input === '-') throw new UsageError('ERROR: cannot use --in-place with stdin');
    if (inPlace && exec) throw new UsageError('ERROR: cannot use --in-place with --exec');
    const { before, after } = formatInput(input, exec, options);
    if (after.equals(before)) continue;
    changesAny = true;
    if (inPlace) writeOutput(input, [after]);
    if (!exec && input !== '-') writeOutput(undefined, [Buffer.from(`${input}\n`)]);
  }
  return changesAny && test ? 2 : 0;
}

function formatInput(input: string, isCode: boolean, options: FormatOptions): { before: Buffer; after: Buffer } {
  const name = isCode ? '<cmdline>' : input === '-' ? '<stdin>' : input;
  const bytes = isCode ? Buffer.from(input) : readBytes(input, name);
  const { text, hasInvalidBytes } = decodeLosslessly(name, bytes);
  const formatted = formatSource(new Source(name, text, ''), options);
  return { before: bytes, after: hasInvalidBytes ? encodeLosslessly(formatted) : Buffer.from(formatted) };
}

function readBytes(path: string, name: string): Buffer {
  try {
    return path === '-' ? readStandardInput() : readFileSync(path);
  } catch (cause) {
    if (path !== '-') checkInputFile(path);
    throw new UsageError(`Reading input file: ${name}: ${reasonOf(cause)}`, { cause });
  }
}
