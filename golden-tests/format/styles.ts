// Each `cases/NAME.jsonnet` has a `NAME.golden`: go-jsonnet's output under each of these flags, after a line that names them.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const STYLES: string[][] = [
  [],
  '-n 4 --max-blank-lines 1 --string-style d --comment-style h --pad-arrays --no-pad-objects --no-use-implicit-plus'.split(
    ' ',
  ),
  '-n 0 --max-blank-lines 0 --string-style l --comment-style l --no-pretty-field-names --no-sort-imports'.split(' '),
];

export function formatterCases(): { input: string; golden: string }[] {
  const folder = join(__dirname, 'cases');
  return readdirSync(folder)
    .filter((name) => name.endsWith('.jsonnet'))
    .map((name) => ({ input: join(folder, name), golden: join(folder, name.replace(/jsonnet$/, 'golden')) }));
}

export function inEachStyle(input: string, run: (words: string[]) => string): string {
  return STYLES.map((flags) => `> ${['jsonnetfmt', ...flags].join(' ')}\n${run([...flags, input])}`).join('');
}
