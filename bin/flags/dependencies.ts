// `jsonnet-deps`.

import type { Command } from 'commander';
import { writeDependencies } from '../runs/dependencies.ts';
import { notEmpty } from './command.ts';
import { addLibraryPathFlag } from './evaluation.ts';
import { libraryPaths } from './settings.ts';

const NOTES = `
JSONNET_PATH lists more folders to look in, after those of -J; there the left-most wins.
Use -- before a file that may begin with -.`;

export function defineDependencies(command: Command): Command {
  return addLibraryPathFlag(command)
    .description('List the files that Jsonnet programs import, directly or not')
    .argument('<files...>', 'The programs')
    .option('-o, --output-file <file>', 'Write to this file, not to standard output', notEmpty)
    .addHelpText('after', NOTES)
    .action((files: string[], flags: { jpath?: string[]; outputFile?: string }) =>
      writeDependencies(files, libraryPaths(flags), flags.outputFile),
    );
}
