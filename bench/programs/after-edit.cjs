// Evaluates an entry, edits it, and evaluates it again. The second call's time goes to a file. The edit is undone.

const { execFileSync } = require('node:child_process');
const { appendFileSync, statSync, truncateSync, writeFileSync } = require('node:fs');

const [timeFile, entry, program, ...options] = process.argv.slice(2);
const { size } = statSync(entry);
execFileSync(program, [...options, entry], { stdio: ['ignore', 'ignore', 'inherit'] });
appendFileSync(entry, '\n// An edit.\n');
try {
  const start = performance.now();
  execFileSync(program, [...options, entry], { stdio: 'inherit' });
  writeFileSync(timeFile, String(performance.now() - start));
} finally {
  truncateSync(entry, size);
}
