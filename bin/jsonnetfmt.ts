import { newCommand } from './flags/command.ts';
import { defineFormat } from './flags/format.ts';
import { main } from './main.ts';

main(defineFormat(newCommand('jsonnetfmt')), process.argv.slice(2));
