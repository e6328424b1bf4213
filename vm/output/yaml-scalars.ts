// Strings in YAML, bare wherever no reader of version 1.1 or 1.2 would take them for something else.

import { quote } from '../values/quote.ts';

/** What only an escape can hold: controls, and what YAML 1.1 takes for a line break or a byte-order mark. */
const UNPRINTABLE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/;
const BEYOND_JSON = /[\u2028\u2029\ufeff\ufffe\uffff]/g;
const STRUCTURE = /^(?:[\s?:,[\]{}#&*!|>'"%@`]|-(?: |$)|---|\.\.\.)|[\t\n]|: | #|[\s:]$/;
const WORD = /^(?:y|n|yes|no|on|off|true|false|null|~|<<|=|[-+]?\.(?:inf|nan))$/i;
/** Wider than any one reader's rule. Some drop underscores anywhere, so it is tried without them. */
const NUMBER = /^[-+]?(?:[\d.:,]*(?:e[-+]?\d+)?|0[box][-+]?[\da-f]*)$/i;
const DATE = /^\d{4}-\d\d?-\d\d?(?:$|[Tt ])/;

/** On one line. */
export function yamlString(text: string): string {
  if (UNPRINTABLE.test(text)) return escaped(text);
  const isBare =
    !STRUCTURE.test(text) && !WORD.test(text) && !NUMBER.test(text.replaceAll('_', '')) && !DATE.test(text);
  if (isBare) return text;
  return /["\\]/.test(text) && !/[\t\n]/.test(text) ? `'${text.replaceAll("'", "''")}'` : escaped(text);
}

function escaped(text: string): string {
  return quote(text).replace(BEYOND_JSON, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}

/** The header and the lines of a literal block, indented by two, or null if the text should not be one. */
export function yamlBlock(text: string, isRoot: boolean): { header: string; lines: string[] } | null {
  if (!text.includes('\n') || UNPRINTABLE.test(text)) return null;
  const lines = text.split('\n');
  const last = lines.findLast((line) => line !== '') ?? '';
  const isIndented = /^\n*[ \t]/.test(text);
  // Readers disagree on a last line of spaces, and on what an indentation indicator counts from at the root.
  if (last.trim() === '' || (isIndented && isRoot)) return null;
  const chomping = text.endsWith('\n\n') ? '+' : text.endsWith('\n') ? '' : '-';
  if (chomping !== '-') lines.pop();
  return { header: `|${isIndented ? 2 : ''}${chomping}`, lines };
}
