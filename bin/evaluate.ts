// `jsonnet`, which is also `bytesonnet eval`.

import { type Command, Option } from 'commander';
import { writeMessage } from '../api/node/descriptors.ts';
import { FileImporter } from '../api/node/file-importer.ts';
import { checkInputFile, readInput } from '../api/node/input.ts';
import { writeFiles, writeOutput } from '../api/node/output.ts';
import { UsageError } from '../api/node/system-error.ts';
import { VM } from '../api/vm.ts';
import { notEmpty, report } from './command.ts';
import { addEvaluationFlags, type EvaluationFlags, libraryPaths } from './evaluation-flags.ts';

interface Flags extends EvaluationFlags {
  exec?: boolean;
  outputFile?: string;
  multi?: string;
  createOutputDirs?: boolean;
  yamlStream?: boolean;
}

const NOTES = `
JSONNET_PATH lists more folders to look in, after those of -J; there the left-most wins.
Short flags may be joined, as in -Se. Use -- before a file or code that may begin with -.`;

export function defineEvaluate(command: Command): Command {
  command
    .description('Evaluate a Jsonnet program')
    .argument('<file>', 'The program, or - to read it from standard input')
    .option('-e, --exec', 'Take <file> for the code itself')
    .option('-o, --output-file <file>', 'Write to this file, not to standard output', notEmpty)
    .option('-m, --multi <dir>', 'Write each field as a file in this folder, and list the files', notEmpty)
    .option('-c, --create-output-dirs', 'Create the folders that the output needs')
    .option('-y, --yaml-stream', 'Write each element as a JSON document in a YAML stream')
    // The C++ tool's, which scripts written for it may pass.
    .addOption(new Option('--gc-min-objects <n>').hideHelp())
    .addOption(new Option('--gc-growth-trigger <n>').hideHelp());
  return addEvaluationFlags(command)
    .addHelpText('after', NOTES)
    .action((input: string, flags: Flags) => {
      try {
        evaluate(input, flags);
      } catch (error) {
        process.exitCode = report(error, flags.maxTrace);
      }
    });
}

function evaluate(input: string, flags: Flags): void {
  if (flags.yamlStream && !flags.trailingNewline) {
    throw new UsageError('ERROR: --no-trailing-newline cannot be used with --yaml-stream');
  }
  const vm = new VM({
    importer: new FileImporter(libraryPaths(flags)),
    maxStack: flags.maxStack,
    stringOutput: flags.string,
    trailingNewline: flags.trailingNewline,
    onTrace: (line) => writeMessage(`${line}\n`),
  });
  for (const [name, value] of flags.extVars)
    typeof value === 'string' ? vm.extVar(name, value) : vm.extCode(name, value.code);
  for (const [name, value] of flags.tlas)
    typeof value === 'string' ? vm.tlaVar(name, value) : vm.tlaCode(name, value.code);

  const layout = flags.multi !== undefined ? 'multi' : flags.yamlStream ? 'stream' : 'text';
  const snippet = flags.exec ? { name: '<cmdline>', text: input } : input === '-' ? readInput(input) : null;
  if (snippet === null) checkInputFile(input);
  const documents =
    snippet === null ? vm.evaluateFile(input, layout) : vm.evaluateSnippet(snippet.text, snippet.name, layout);

  const createFolders = flags.createOutputDirs === true;
  let chunks: Uint8Array[];
  if (flags.multi !== undefined) {
    const paths = writeFiles(flags.multi, new Map(documents.map(({ name, chunks }) => [name, chunks])), createFolders);
    chunks = [Buffer.from(paths.map((path) => `${path}\n`).join(''))];
  } else if (flags.yamlStream) {
    chunks = documents.flatMap((document) => [Buffer.from('---\n'), ...document.chunks]);
    if (documents.length > 0) chunks.push(Buffer.from('...\n'));
  } else chunks = documents[0].chunks;
  writeOutput(flags.outputFile, chunks, createFolders);
}
