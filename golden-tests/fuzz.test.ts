// Our own golden inputs, damaged at random, must each end in a result or in an error that names a place.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { disassemble } from '../api/disassemble.ts';
import { format } from '../api/format.ts';
import { StaticError } from '../api/index.ts';
import { desugar, freeVariables, parse, print, walk } from '../api/syntax.ts';
import { caseFiles, readCases } from './cases.ts';
import { formatterCases } from './format/styles.ts';

const seeds = fc.oneof(...caseFiles().map((file) => fc.constantFrom(...readCases(file))), {
  weight: 5,
  arbitrary: fc.constantFrom(...formatterCases().map(({ input }) => readFileSync(input, 'utf8'))),
});

const SPLINTERS = [
  ...'{}[]().,;:$\'"@\\#+-!=_0e \t\n\0\ufeff\u00a0“é😀',
  ...['', '', '', '', '\r\n', '|||', '|||-\n ', '/*', '*/', '/**/', '//', '::', '\\u', '\ud800'],
  ...'local self super in for if then else function import assert error tailstrict'
    .split(' ')
    .map((word) => ` ${word} `),
];

/** A splinter, or a piece from elsewhere in the text, replaces a few characters. */
const edits = fc.noBias(fc.tuple(fc.nat(), fc.nat(3), fc.oneof(fc.constantFrom(...SPLINTERS), fc.nat())));

function damage(text, [place, length, patch]) {
  const at = place % (text.length + 1);
  const from = patch % (text.length + 1);
  return text.slice(0, at) + (typeof patch === 'string' ? patch : text.slice(from, from + 8)) + text.slice(at + length);
}

function kindsOf(tree) {
  const kinds = [];
  walk(tree, ({ kind }) => kind === 'Parens' || kinds.push(kind));
  return kinds;
}

test('damaged programs parse, compile, print and format, or are refused at a place', () => {
  const counts = { results: 0, refusals: 0 };
  const survives = (seed, changes) => {
    const text = changes.reduce(damage, seed);
    let tree = null;
    try {
      tree = parse(text);
      format(text);
      disassemble(text, '<snippet>');
      counts.results++;
    } catch (error) {
      if (!(error instanceof StaticError)) throw error;
      const { line, column } = error.location.begin;
      assert.ok(line >= 1 && line <= text.split('\n').length && column >= 1);
      counts.refusals++;
    }
    if (tree === null) return;
    assert.deepEqual(kindsOf(parse(print(tree))), kindsOf(tree));
    assert.deepEqual(freeVariables(desugar(tree)), freeVariables(tree));
  };
  fc.assert(fc.property(seeds, fc.array(edits, { minLength: 1, maxLength: 3 }), survives), { seed: 11, numRuns: 4000 });
  assert.ok(counts.results > 200 && counts.refusals > 200, JSON.stringify(counts));
});
