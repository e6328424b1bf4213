// `jsonnet-lint`.

import type { Command } from 'commander';
import { lintFiles } from '../runs/lint.ts';
import { addLibraryPathFlag } from './evaluation.ts';
import { libraryPaths } from './settings.ts';

const NOTES = `
JSONNET_PATH lists more folders to look in, after those of -J; there the left-most wins.
Use -- before a file that may begin with -.

The exit code is 0 without findings, 2 with findings, and 1 if the files could not be checked.`;

export function defineLint(command: Command): Command {
  return addLibraryPathFlag(command)
    .description('Find mistakes in Jsonnet programs without running them')
    .argument('<files...>', 'The programs, or - to read one from standard input')
    .addHelpText('after', NOTES)
    .action((files: string[], flags: { jpath?: string[] }) => {
      process.exitCode = lintFiles(files, libraryPaths(flags));
    });
}
