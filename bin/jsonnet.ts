import { main, newCommand } from './flags/command.ts';
import { defineEvaluate } from './flags/evaluate.ts';

main(defineEvaluate(newCommand('jsonnet'), false), process.argv.slice(2));
