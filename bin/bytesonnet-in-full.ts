import type { Command } from 'commander';
import { readInput } from '../workspace/input.ts';
import { defineBuild } from './flags/build.ts';
import { newCommand, print, report } from './flags/command.ts';
import { defineEvaluate } from './flags/evaluate.ts';
import { defineExplain } from './flags/explain.ts';
import { defineWarm } from './flags/warm.ts';
import { main } from './main.ts';

const loadDisassembler = (): typeof import('../api/disassemble.ts') => require('../api/disassemble.ts');
const loadMistyped = (): typeof import('./mistyped-command.ts') => require('./mistyped-command.ts');

/** Each is defined only when it may be needed, and loads its work only when it runs. */
const COMMANDS: Record<string, (command: Command) => Command> = {
  eval: (command) => defineEvaluate(command, true),
  build: defineBuild,
  warm: defineWarm,
  explain: defineExplain,
  disassemble: (command) =>
    command
      .description("List a program's bytecode beside its source lines")
      .argument('<file>', 'The program, or - to read it from standard input')
      .action((file: string) => {
        const { text, name } = readInput(file);
        print(loadDisassembler().disassemble(text, name));
      }),
};

function withCommands(names: readonly string[]): Command {
  const program = newCommand('bytesonnet')
    .description('A Jsonnet evaluator. Without a command, it evaluates.')
    .enablePositionalOptions();
  for (const name of names) COMMANDS[name](program.command(name));
  return program;
}

const words = process.argv.slice(2);
const [first = '--help'] = words;
if (Object.hasOwn(COMMANDS, first)) main(withCommands([first]), words);
else if (['help', '-h', '--help', '-v', '--version'].includes(first)) main(withCommands(Object.keys(COMMANDS)), words);
else {
  const slip = /^[a-z]+$/i.test(first) && loadMistyped().mistypedCommand(first, [...Object.keys(COMMANDS), 'help']);
  if (slip) process.exitCode = report(slip);
  else main(COMMANDS.eval(newCommand('bytesonnet')), words);
}
