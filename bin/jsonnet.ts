import { main, newCommand } from './command.ts';
import { defineEvaluate } from './evaluate.ts';

main(defineEvaluate(newCommand('jsonnet')), process.argv.slice(2));
