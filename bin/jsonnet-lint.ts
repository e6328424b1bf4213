import { newCommand } from './flags/command.ts';
import { addLibraryPathFlag, libraryPaths } from './flags/evaluation.ts';
import { main } from './main.ts';
import { lintFiles } from './runs/lint.ts';

const NOTES = `
JSONNET_PATH lists more folders to look in, after those of -J; there the left-most wins.
Use -- before a file that may begin with -.

The exit code is 0 without findings, 2 with findings, and 1 if the files could not be checked.`;

const command = addLibraryPathFlag(newCommand('jsonnet-lint'))
  .description('Find mistakes in Jsonnet programs without running them')
  .argument('<files...>', 'The programs, or - to read one from standard input')
  .addHelpText('after', NOTES)
  .action((files: string[], flags: { jpath?: string[] }) => {
    process.exitCode = lintFiles(files, libraryPaths(flags));
  });

main(command, process.argv.slice(2));
