// `jsonnet`, which is also `bytesonnet eval`.

import { type Command, Option } from 'commander';
import { type Job, runJob } from '../api/node/job.ts';
import { dialectOf } from '../api/node/render.ts';
import { UsageError } from '../api/node/system-error.ts';
import { notEmpty, report } from './command.ts';
import { addDialectFlag, addEvaluationFlags, type EvaluationFlags, settingsOf } from './evaluation-flags.ts';

export interface Flags extends EvaluationFlags {
  exec?: boolean;
  outputFile?: string;
  multi?: string;
  createOutputDirs?: boolean;
  yamlStream?: boolean;
  profile?: string;
}

const NOTES = `
JSONNET_PATH lists more folders to look in, after those of -J; there the left-most wins.
Short flags may be joined, as in -Se. Use -- before a file or code that may begin with -.`;

export function defineEvaluate(command: Command, hasDialects: boolean): Command {
  command
    .description('Evaluate a Jsonnet program')
    .argument('<file>', 'The program, or - to read it from standard input')
    .option('-e, --exec', 'Take <file> for the code itself')
    .option('-o, --output-file <file>', 'Write to this file, not to standard output', notEmpty)
    .option('-m, --multi <dir>', 'Write each field as a file in this folder, and list the files', notEmpty)
    .option('-c, --create-output-dirs', 'Create the folders that the output needs')
    .option('-y, --yaml-stream', 'Write each element as a document in a YAML stream')
    .option('--profile <file>', 'Write a profile of the Jsonnet code, and list the costliest places', notEmpty)
    // The C++ tool's, which scripts written for it may pass.
    .addOption(new Option('--gc-min-objects <n>').hideHelp())
    .addOption(new Option('--gc-growth-trigger <n>').hideHelp());
  if (hasDialects) addDialectFlag(command);
  return addEvaluationFlags(command)
    .addHelpText('after', NOTES)
    .action((argument: string, flags: Flags) => {
      try {
        process.exitCode = runJob(jobOf(argument, flags, hasDialects));
      } catch (error) {
        process.exitCode = report(error, flags.maxTrace);
      }
    });
}

export function jobOf(argument: string, flags: Flags, hasDialects: boolean): Job {
  if (flags.yamlStream && !flags.trailingNewline) {
    throw new UsageError('ERROR: --no-trailing-newline cannot be used with --yaml-stream');
  }
  const as = flags.multi !== undefined ? 'multi' : flags.yamlStream ? 'stream' : 'text';
  if (as === 'stream' && flags.format === 'toml') throw new UsageError('ERROR: a YAML stream cannot hold TOML');
  const input = flags.exec ? { name: '<cmdline>', text: argument } : argument;
  return {
    ...flags,
    input,
    as,
    dialect: hasDialects ? dialectOf(input, flags.dialect) : 'jsonnet',
    settings: settingsOf(flags),
  };
}
