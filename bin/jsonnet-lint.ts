import { newCommand } from './flags/command.ts';
import { defineLint } from './flags/lint.ts';
import { main } from './main.ts';

main(defineLint(newCommand('jsonnet-lint')), process.argv.slice(2));
