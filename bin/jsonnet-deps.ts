import { newCommand, notEmpty } from './flags/command.ts';
import { addLibraryPathFlag, libraryPaths } from './flags/evaluation.ts';
import { main } from './main.ts';
import { writeDependencies } from './runs/dependencies.ts';

const NOTES = `
JSONNET_PATH lists more folders to look in, after those of -J; there the left-most wins.
Use -- before a file that may begin with -.`;

const command = addLibraryPathFlag(newCommand('jsonnet-deps'))
  .description('List the files that Jsonnet programs import, directly or not')
  .argument('<files...>', 'The programs')
  .option('-o, --output-file <file>', 'Write to this file, not to standard output', notEmpty)
  .addHelpText('after', NOTES)
  .action((files: string[], flags: { jpath?: string[]; outputFile?: string }) =>
    writeDependencies(files, libraryPaths(flags), flags.outputFile),
  );

main(command, process.argv.slice(2));
