import { disassemble } from '../api/disassemble.ts';
import { readInput } from '../api/node/input.ts';
import { main, newCommand, print } from './command.ts';
import { defineEvaluate } from './evaluate.ts';

const program = newCommand('bytesonnet')
  .description('A Jsonnet evaluator. Without a command, it evaluates.')
  .enablePositionalOptions();

defineEvaluate(program.command('eval'), true);

program
  .command('disassemble')
  .description("List a program's bytecode beside its source lines")
  .argument('<file>', 'The program, or - to read it from standard input')
  .action((file: string) => {
    const { text, name } = readInput(file);
    print(disassemble(text, name));
  });

const words = process.argv.slice(2);
const ownWords = ['help', '-h', '--help', '-v', '--version', ...program.commands.map((command) => command.name())];
if (words.length === 0 || ownWords.includes(words[0])) main(program, words);
else main(defineEvaluate(newCommand('bytesonnet'), true), words);
