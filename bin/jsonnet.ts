import { main, newCommand } from './command.ts';
import { defineEvaluate } from './evaluate.ts';

main(defineEvaluate(newCommand('jsonnet'), false), process.argv.slice(2));
