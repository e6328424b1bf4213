// The ways to write a string, and what stands inside each.

/** In the order of STRING_STYLES. */
export const enum Style {
  Single,
  Double,
  Block,
  VerbatimSingle,
  VerbatimDouble,
}
export const STRING_STYLES = ['single', 'double', 'block', 'verbatim-single', 'verbatim-double'] as const;

/** From a text block's first line break: empty lines, and then the blanks that the next line begins with. */
const LINE_START = /(?:\r?\n)*([ \t]*)/y;

/** The inside of a string token that the lexer has accepted. Between ordinary quotes, escapes are still as written. */
export function stringContent(text: string, start: number, end: number, style: Style): string {
  if (style <= Style.Double) return text.slice(start + 1, end - 1);
  if (style === Style.Block) return blockContent(text, start, end);
  const quote = text[start + 1];
  return text.slice(start + 2, end - 1).replaceAll(quote + quote, quote);
}

function blockContent(text: string, start: number, end: number): string {
  const firstBreak = text.indexOf('\n', start);
  const lastBreak = text.lastIndexOf('\n', end - 1);
  LINE_START.lastIndex = firstBreak;
  const indent = (LINE_START.exec(text) as RegExpExecArray)[1];
  const lines = text.slice(firstBreak, text[start + 3] === '-' ? lastBreak : lastBreak + 1);
  return lines.replaceAll(`\n${indent}`, '\n').slice(1);
}
