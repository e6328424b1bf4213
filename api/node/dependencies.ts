// One run of the `jsonnet-deps` command.

import type { BrokenImport } from '../../source-tools/dependencies.ts';
import { RuntimeError, StaticError } from '../errors.ts';
import { writeMessage } from './descriptors.ts';
import { checkInputFile } from './input.ts';
import { writeOutput } from './output.ts';
import { VM } from './vm.ts';

/** Writes to standard output if there is no `outputFile`. */
export function writeDependencies(paths: readonly string[], libraryPaths: string[], outputFile?: string): void {
  for (const path of paths) checkInputFile(path);
  const vm = new VM({ libraryPaths, onWarning: (line) => writeMessage(`${line}\n`) });
  try {
    const lines = vm.findDependencies('', paths).map((name) => `${name}\n`);
    writeOutput(outputFile, [Buffer.from(lines.join(''))]);
  } catch (error) {
    throw isBrokenImport(error) ? asRuntimeError(error) : error;
  }
}

/** The class itself is in a bundle that the VM loads. */
function isBrokenImport(error: unknown): error is BrokenImport {
  return error instanceof StaticError && 'chain' in error;
}

/** go-jsonnet reports the chain of imports as a stack trace. */
function asRuntimeError({ reason, chain, cause }: BrokenImport): RuntimeError {
  const frames = chain.map((location) => ({ name: '', location }));
  return new RuntimeError(reason, frames, { cause });
}
