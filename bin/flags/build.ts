// `bytesonnet build`.

import { type Command, InvalidArgumentError, Option } from 'commander';
import type { BuildOptions } from '../../workspace/build/options.ts';
import { integerFrom, notEmpty, report } from './command.ts';
import { addDialectFlag, addEvaluationFlags, gather } from './evaluation.ts';
import { type EvaluationFlags, settingsOf } from './settings.ts';

const loadBuild = (): typeof import('../runs/build.ts') => require('../runs/build.ts');

interface Flags
  extends EvaluationFlags,
    Pick<
      BuildOptions,
      | 'outDir'
      | 'base'
      | 'plan'
      | 'jobs'
      | 'split'
      | 'yamlStream'
      | 'extension'
      | 'exclude'
      | 'prune'
      | 'keep'
      | 'check'
      | 'shard'
    > {
  watch?: boolean;
  cache: boolean;
}

const NOTES = `
An entry is skipped when nothing that it read has changed. What is known of that is kept in
BYTESONNET_CACHE, or else in bytesonnet under the user's cache folder.`;

export function defineBuild(command: Command): Command {
  command
    .description('Render many entries into a folder, sharing their libraries')
    .argument('[entries...]', 'Files, or globs in quotes')
    .requiredOption('--out-dir <dir>', 'Write a/b.jsonnet as <dir>/a/b.json', notEmpty)
    .option('--base <dir>', 'Name the outputs by the paths of the entries from here (default: .)', notEmpty)
    .option('--plan <file>', 'A Jsonnet list of more entries, each with its own output, variables and format', notEmpty)
    .option('--exclude <glob>', 'Leave out the entries that match; may repeat', gather)
    .option('--split', 'Write each field as a file, in a folder for each entry')
    .addOption(new Option('-y, --yaml-stream', 'Write each element as a document in a YAML stream').conflicts('split'))
    .option('--extension <ext>', "The outputs' ending, also under --split; '' for none")
    .option('--prune', 'Remove the files in the output folder that no entry yields')
    .option('--keep <glob>', 'With --prune, spare the files that match; may repeat', gather)
    .option('--jobs <n>', 'The most entries to evaluate at once (default: one for each processor)', integerFrom(1))
    .option('--check', 'Write nothing; show a diff and exit with 1 if an output is out of date')
    .option('--watch', 'Stay, and rebuild what each edit affects')
    .option('--shard <i/n>', 'Build only the i-th of n parts of the entries', shardOf)
    .option('--no-cache', 'Evaluate every entry, and keep no record');
  return addEvaluationFlags(addDialectFlag(command))
    .addHelpText('after', NOTES)
    .action(async (entries: string[], flags: Flags) => {
      if (entries.length === 0 && flags.plan === undefined) command.error('error: give entries to build, or --plan');
      if (flags.keep !== undefined && !flags.prune) command.error('error: --keep needs --prune');
      if (flags.yamlStyle !== undefined && flags.format !== 'yaml' && flags.plan === undefined) {
        command.error('error: --yaml-style needs --format yaml');
      }
      const { extVars, tlas, ...settings } = settingsOf(flags);
      const options: BuildOptions = {
        ...flags,
        ...settings,
        extVars,
        tlas,
        entries,
        cache: flags.cache ? undefined : false,
      };
      const onError = (error: unknown): number => report(error, flags.maxTrace);
      process.exitCode = await loadBuild()
        .runBuild(options, flags.watch === true, onError)
        .catch(onError);
    });
}

function shardOf(value: string): BuildOptions['shard'] {
  const [index, count] = /^\d+\/\d+$/.test(value) ? value.split('/').map(Number) : [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('It must be I/N, where I is from 1 to N.');
}
