// Records the golden files from a go-jsonnet binary: those of the case files that are named, or else all.

import { writeFileSync } from 'node:fs';
import { Command } from 'commander';
import { caseFiles, entry, goldenFile, readCases } from './cases.ts';
import { Reference } from './outcome.ts';

const command: Command = new Command('npm run record --')
  .argument('[files...]', 'the .jsonnet files to record (default: all)')
  .option('--binary <path>', 'go-jsonnet (default: $GO_JSONNET)')
  .parse();

try {
  const reference = new Reference(command.opts().binary);
  for (const file of command.args.length > 0 ? command.args : caseFiles()) {
    if (!file.endsWith('.jsonnet')) throw new Error(`${file} is not a .jsonnet file.`);
    const programs = readCases(file);
    const entries = reference.outcomesApart(programs).map((outcome, position) => entry(programs[position], outcome));
    writeFileSync(goldenFile(file), entries.join(''));
    console.log(`${goldenFile(file)}: ${entries.length} cases`);
  }
} catch (error) {
  command.error((error as Error).message);
}
