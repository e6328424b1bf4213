import { formatLocation, type Location, type Source } from './source.ts';

/** A fault in a program's text, found before it runs. The message begins with the location. */
export class StaticError extends Error {
  override readonly name = 'StaticError';
  readonly location: Location;
  /** The source lines that `location` touches. */
  readonly excerpt: string;
  /** @internal The name that was probably meant. */
  suggestion: string | undefined;
  /** @internal The bracket that was probably left open, and its line. */
  unclosed: { readonly location: Location; readonly excerpt: string } | undefined;

  constructor(reason: string, location: Location, excerpt = '') {
    super(`${formatLocation(location)} ${reason}`);
    this.location = location;
    this.excerpt = excerpt;
  }
}

export function staticError(source: Source, start: number, end: number, reason: string): StaticError {
  const location = source.locate(start, end);
  const lines: string[] = [];
  for (let line = location.begin.line; line <= location.end.line; line++) lines.push(source.line(line));
  return new StaticError(reason, location, lines.join('\n'));
}
