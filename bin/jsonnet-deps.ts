import { newCommand } from './flags/command.ts';
import { defineDependencies } from './flags/dependencies.ts';
import { main } from './main.ts';

main(defineDependencies(newCommand('jsonnet-deps')), process.argv.slice(2));
