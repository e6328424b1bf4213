import type { Command } from 'commander';
import { dialectOf } from '../../workspace/render.ts';
import { report } from './command.ts';
import { addDialectFlag, addEvaluationFlags, type EvaluationFlags, settingsOf } from './evaluation.ts';

const loadExplain = (): typeof import('../runs/explain.ts') => require('../runs/explain.ts');

export function defineExplain(command: Command): Command {
  command
    .description('Show a value, and each definition that set, merged or overrode it')
    .argument('<file>', 'The program, or - to read it from standard input')
    .argument('<path>', 'The way to the value, such as spec.containers[0].image')
    .option('-e, --exec', 'Take <file> for the code itself');
  return addEvaluationFlags(addDialectFlag(command)).action(
    (file: string, path: string, flags: EvaluationFlags & { exec?: boolean }) => {
      const input = flags.exec ? { name: '<cmdline>', text: file } : file;
      const { maxMemory, maxTrace } = flags;
      try {
        const dialect = dialectOf(input, flags.dialect);
        process.exitCode = loadExplain().explain({ input, path, dialect, settings: settingsOf(flags), maxMemory });
      } catch (error) {
        process.exitCode = report(error, maxTrace);
      }
    },
  );
}
