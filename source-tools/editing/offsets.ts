import { type Location, type Position, type Span, utf8Length } from '../../compiler/source.ts';

/** From lines and UTF-8 columns, as errors and findings give them, back to offsets. */
export function spanOfLocation(text: string, { begin, end }: Location): Span {
  return { start: offsetOf(text, begin), end: offsetOf(text, end) };
}

function offsetOf(text: string, { line, column }: Position): number {
  let offset = 0;
  for (let passed = 1; passed < line; passed++) offset = text.indexOf('\n', offset) + 1 || text.length;
  for (let bytes = 1; bytes < column && offset < text.length; offset++) bytes += utf8Length(text[offset]);
  return offset;
}
