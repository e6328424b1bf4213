import type { TextEdit } from 'vscode-languageserver';
import { StaticError } from '../../../api/errors.ts';
import { UsageError } from '../../../system/system-error.ts';
import type { Context } from '../context.ts';
import type { Document } from '../documents.ts';

const loadFormatter = (): typeof import('../../../api/format.ts') => require('../../../api/format.ts');

/** One edit, of the lines from the first that differs to the last, so that the cursor and marks elsewhere stay. */
export function formatting(context: Context, document: Document): TextEdit[] {
  const formatted = format(document.text, context.settings.formatting);
  if (formatted === document.text) return [];
  const [before, after] = [document.text, formatted].map((text) => text.split(/(?<=\n)/));
  const most = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const endOf = (lineCount: number): number => before.slice(0, lineCount).join('').length;
  const range = document.range({ start: endOf(head), end: endOf(before.length - tail) });
  return [{ range, newText: after.slice(head, after.length - tail).join('') }];
}

/** Editors name the options as Go does, with a capital. A file that does not parse stays as it is. */
function format(text: string, options: object): string {
  const named = Object.entries(options).map(([name, value]) => [
    name.replace(/^./, (first) => first.toLowerCase()),
    value,
  ]);
  try {
    return loadFormatter().format(text, Object.fromEntries(named));
  } catch (error) {
    if (error instanceof StaticError) return text;
    throw error instanceof TypeError ? new UsageError(`In the setting formatting: ${error.message}`) : error;
  }
}
