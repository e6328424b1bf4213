// Records the formatter's golden files: `npx tsx golden-tests/format/record.ts PATH/TO/GO/jsonnetfmt`.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { formatterCases, inEachStyle } from './styles.ts';

const run = (words: string[]): string => execFileSync(process.argv[2], words, { encoding: 'utf8' });

if (process.argv.length !== 3 || !run(['--version']).includes('reformatter v0.22.0')) {
  console.error("Name go-jsonnet v0.22.0's jsonnetfmt.");
  process.exitCode = 1;
} else for (const { input, golden } of formatterCases()) writeFileSync(golden, inEachStyle(input, run));
