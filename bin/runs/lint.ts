// One run of the `jsonnet-lint` command.

import { StaticError } from '../../api/errors.ts';
import { type FormatErrorOptions, formatError } from '../../api/format-error.ts';
import { finish, newImports, newLinter } from '../../api/linting.ts';
import { FileImporter } from '../../api/node/file-importer.ts';
import { formatLocation, type Location, Source } from '../../compiler/source.ts';
import type { Report } from '../../source-tools/lint/linter.ts';
import { writeMessage } from '../../system/descriptors.ts';
import { colorsErrors, isInteractive } from '../../system/terminal.ts';
import { readInput } from '../../workspace/input.ts';

const PROBLEMS_FOUND = 2;

/** In characters. Without a limit, many findings on one long line would print it as many times. */
const LONGEST_EXCERPT = 4000;

/** Prints the findings and returns the exit code. The file `-` is standard input. */
export function lintFiles(paths: readonly string[], libraryPaths: readonly string[]): number {
  const sources = paths.map((path) => {
    const { name, text } = readInput(path);
    return new Source(name, text, path === '-' ? '' : path);
  });
  const imports = newImports(new FileImporter(libraryPaths), (line) => writeMessage(`${line}\n`));
  const linter = newLinter();
  const style = { color: colorsErrors(), context: isInteractive() };
  let exitCode = 0;
  for (const source of sources) {
    for (const report of finish(linter.lint(source), imports)) {
      writeMessage(render(report, style));
      exitCode = PROBLEMS_FOUND;
    }
  }
  if (exitCode === PROBLEMS_FOUND) writeMessage('Problems found!\n');
  return exitCode;
}

function render({ finding: { message, location }, source, isUnplaced }: Report, style: FormatErrorOptions): string {
  const error = new StaticError(message, location, excerptOf(source, location));
  // The first line stays go-jsonnet's, for tools that match it.
  if (isUnplaced) error.message = ` ${message}\n  at ${formatLocation(location)}`;
  return `${formatError(error, style)}\n`;
}

function excerptOf(source: Source, { begin, end }: Location): string {
  const lines: string[] = [];
  for (let number = begin.line, length = 0; number <= end.line; number++) {
    const line = source.line(number);
    length += line.length + 1;
    if (length > LONGEST_EXCERPT) break;
    lines.push(line);
  }
  return lines.join('\n');
}
