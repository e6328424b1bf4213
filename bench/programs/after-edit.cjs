// Evaluates a copy of an entry, edits it, and evaluates it again. The second call's time goes to a file.

const { execFileSync } = require('node:child_process');
const { appendFileSync, copyFileSync, rmSync, writeFileSync } = require('node:fs');

const [timeFile, entry, copy, program, ...options] = process.argv.slice(2);
copyFileSync(entry, copy);
try {
  execFileSync(program, [...options, copy], { stdio: ['ignore', 'ignore', 'inherit'] });
  appendFileSync(copy, '\n// An edit.\n');
  const start = performance.now();
  execFileSync(program, [...options, copy], { stdio: 'inherit' });
  writeFileSync(timeFile, String(performance.now() - start));
} finally {
  rmSync(copy);
}
