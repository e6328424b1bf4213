import type { Command } from 'commander';
import { ADDRESS_VARIABLE, COMMANDS } from '../servers/warm/call.ts';
import { mayBeForBazel, parse, report } from './flags/command.ts';

const loadBazel = (): typeof import('./flags/bazel.ts') => require('./flags/bazel.ts');
const loadSocket = (): typeof import('../servers/warm/socket.ts') => require('../servers/warm/socket.ts');

const EVALUATORS = ['jsonnet', 'bytesonnet'];

/** Runs a command, or has a warm process run it, and ends the process. */
export async function main(command: Command, words: readonly string[]): Promise<never> {
  const name = command.name();
  const address = process.env[ADDRESS_VARIABLE];
  try {
    if (mayBeForBazel(words) && EVALUATORS.includes(name)) await loadBazel().runForBazel(command, words);
    else {
      const exitCode =
        address && COMMANDS.includes(name) ? await loadSocket().forwardCall(address, name, words) : undefined;
      if (exitCode === undefined) await parse(command, words);
      else process.exitCode = exitCode;
    }
  } catch (error) {
    process.exitCode = report(error);
  }
  // All has been written, and tearing the heap down would only take time.
  process.exit();
}
