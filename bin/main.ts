import type { Command } from 'commander';
import { parse, report, WORKER_FLAG } from './flags/command.ts';

const loadBazel = (): typeof import('./flags/bazel.ts') => require('./flags/bazel.ts');

const EVALUATORS = ['jsonnet', 'bytesonnet'];

/** Runs a command, and ends the process. */
export async function main(command: Command, words: readonly string[]): Promise<never> {
  const mayBeBazel = words.some((word) => word[0] === '@' || word === WORKER_FLAG);
  try {
    await (mayBeBazel && EVALUATORS.includes(command.name()) ? loadBazel().runForBazel : parse)(command, words);
  } catch (error) {
    process.exitCode = report(error);
  }
  // All has been written, and tearing the heap down would only take time.
  process.exit();
}
