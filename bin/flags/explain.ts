import type { Command } from 'commander';
import { dialectOf } from '../../workspace/render.ts';
import { report } from './command.ts';
import { addDialectFlag, addEvaluationFlags } from './evaluation.ts';
import { type EvaluationFlags, settingsOf } from './settings.ts';

const loadExplain = (): typeof import('../runs/explain.ts') => require('../runs/explain.ts');

interface ExplainFlags extends EvaluationFlags {
  exec?: boolean;
  all?: boolean;
  json?: boolean;
}

/** These are about an output's notation. They are accepted, but most values here cannot be written so. */
const UNLISTED_FLAGS = ['--string', '--no-trailing-newline', '--format', '--yaml-style'];

export function defineExplain(command: Command): Command {
  command
    .description('Show where a value is written, what it overrides, and how it reaches the output')
    .argument('<file>', 'The program, or - to read it from standard input')
    .argument('<path>', 'The way to the value, such as spec.containers[0].image')
    .option('-e, --exec', 'Take <file> for the code itself')
    .option('--all', 'Show every step and every input, and all of the value')
    .option('--json', 'Give all that as JSON');
  addEvaluationFlags(addDialectFlag(command));
  for (const option of command.options) if (UNLISTED_FLAGS.includes(option.long as string)) option.hideHelp();
  return command.action((file: string, path: string, flags: ExplainFlags) => {
    const input = flags.exec ? { name: '<cmdline>', text: file } : file;
    const { maxMemory, maxTrace, all, json } = flags;
    try {
      const dialect = dialectOf(input, flags.dialect);
      process.exitCode = loadExplain().explain({
        input,
        path,
        dialect,
        settings: settingsOf(flags),
        maxMemory,
        all,
        json,
      });
    } catch (error) {
      process.exitCode = report(error, maxTrace);
    }
  });
}
