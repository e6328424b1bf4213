import assert from 'node:assert/strict';
import { relative } from 'node:path';
import { test } from 'node:test';
import { caseFiles, entry, readCases, readEntries } from './cases.ts';
import { ourOutcome } from './outcome.ts';

for (const file of caseFiles()) {
  test(relative(__dirname, file), () => {
    const recorded = readEntries(file);
    const ours = readCases(file).map((program) => entry(program, ourOutcome(program)));
    assert.equal(ours.length, recorded.length, 'The cases have changed: run `npm run record`.');
    const differs = (_, position) => ours[position] !== recorded[position];
    assert.equal(ours.filter(differs).join(''), recorded.filter(differs).join(''));
  });
}

test('every member of std has a case', () => {
  const programs = caseFiles().flatMap(readCases).join('\n');
  const used = new Set(Array.from(programs.matchAll(/std(?:\.|\[')([\w$]+)/g), (match) => match[1]));
  const unused = JSON.parse(ourOutcome('std.objectFieldsAll(std)')).filter((name) => !used.has(name));
  assert.deepEqual(unused, []);
});
