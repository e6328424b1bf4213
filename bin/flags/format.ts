// `jsonnetfmt`.

import { type Command, InvalidArgumentError } from 'commander';
import type { FormatOptions } from '../../api/format.ts';
import { type FormatJob, formatFiles, MAX_INDENT } from '../runs/format.ts';
import { integerFrom, notEmpty } from './command.ts';

type Flags = Omit<FormatJob, 'inputs' | 'style'> & Partial<FormatOptions> & { createOutputDirs?: boolean };

const NOTES = `
-i and --test take many files, and list those that were not formatted.
Short flags may be joined, as in -en 4. Use -- before a file or code that may begin with -.`;

/** go-jsonnet names a style by its first letter. */
function styleAmong(...styles: string[]): (letter: string) => string {
  return (letter) => {
    const style = styles.find((name) => name[0] === letter);
    if (style !== undefined) return style;
    throw new InvalidArgumentError(`It must be one of ${styles.map((name) => `${name[0]} (${name})`).join(', ')}.`);
  };
}

function indentWidth(value: string): number {
  const width = integerFrom(0)(value);
  if (width > MAX_INDENT) throw new InvalidArgumentError(`It must be ${MAX_INDENT} or less.`);
  return width;
}

export function defineFormat(command: Command): Command {
  command
    .description('Format Jsonnet programs')
    .argument('<file...>', 'A program, or - to read it from standard input')
    .option('-e, --exec', 'Take <file> for the code itself')
    .option('-o, --output-file <file>', 'Write to this file, not to standard output', notEmpty)
    .option('-c, --create-output-dirs', 'Create the folders that the output needs (always done)')
    .option('-i, --in-place', 'Replace each file that is not formatted')
    .option('--test', 'Exit with 2 if any file is not formatted')
    .option('-n, --indent <n>', 'Spaces for each level; 0 leaves the indentation alone (default: 2)', indentWidth)
    .option('--max-blank-lines <n>', 'The most blank lines in a row; 0 leaves them alone (default: 2)', integerFrom(0))
    .option(
      '--string-style <d|s|l>',
      'Double quotes, single quotes (default), or leave',
      styleAmong('double', 'single', 'leave'),
    )
    .option(
      '--comment-style <h|s|l>',
      '#, // (default), or leave; a #! line stays',
      styleAmong('hash', 'slash', 'leave'),
    );

  for (const [name, description] of [
    ['pretty-field-names', "Write { a: b.c } for { 'a': b['c'] } (default)"],
    ['pad-arrays', 'Write [ 1, 2 ] for [1, 2]'],
    ['pad-objects', 'Write { a: 1 } for {a: 1} (default)'],
    ['sort-imports', 'Sort the imports at the top of a file (default)'],
    ['use-implicit-plus', 'Write a {} for a + {} (default)'],
  ]) {
    command.option(`--${name}`, description).option(`--no-${name}`, 'The opposite');
  }

  return command.addHelpText('after', NOTES).action((inputs: string[], flags: Flags) => {
    const { exec, inPlace, test, outputFile, createOutputDirs: _, ...style } = flags;
    process.exitCode = formatFiles({ inputs, style, exec, inPlace, test, outputFile });
  });
}
