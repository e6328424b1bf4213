import { newCommand } from './flags/command.ts';
import { defineEvaluate } from './flags/evaluate.ts';
import { main } from './main.ts';

main(defineEvaluate(newCommand('jsonnet'), false), process.argv.slice(2));
