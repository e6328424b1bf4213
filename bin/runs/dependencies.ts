// One run of the `jsonnet-deps` command.

import { RuntimeError, StaticError } from '../../api/errors.ts';
import { VM } from '../../api/node/vm.ts';
import type { BrokenImport } from '../../source-tools/dependencies.ts';
import { writeMessage } from '../../system/descriptors.ts';
import { writeOutput } from '../../system/output.ts';
import { checkInputFile } from '../../workspace/input.ts';

/** Writes to standard output if there is no `outputFile`. */
export function writeDependencies(paths: readonly string[], libraryPaths: string[], outputFile?: string): void {
  for (const path of paths) checkInputFile(path);
  const vm = new VM({ libraryPaths, onWarning: (line) => writeMessage(`${line}\n`) });
  try {
    const lines = vm.findDependencies('', paths).map((name) => `${name}\n`);
    writeOutput(outputFile, [Buffer.from(lines.join(''))]);
  } catch (error) {
    throw isBrokenImport(error) ? asRuntimeError(error, vm) : error;
  }
}

/** The class itself is in a bundle that the VM loads. */
function isBrokenImport(error: unknown): error is BrokenImport {
  return error instanceof StaticError && 'chain' in error;
}

/** go-jsonnet reports the chain of imports as a stack trace. */
function asRuntimeError({ reason, chain, cause }: BrokenImport, vm: VM): RuntimeError {
  const frames = chain.map((location) => ({ name: '', location }));
  const error = new RuntimeError(reason, frames, { cause });
  const [{ file, begin }] = chain;
  error.details = { excerpt: vm.importData('', file).contents.split('\n')[begin.line - 1] };
  return error;
}
