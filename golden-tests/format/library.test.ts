import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { defaultOptions, format, formatNode } from '../../api/format.ts';
import { VM } from '../../api/index.ts';
import { desugar, parse, print } from '../../api/syntax.ts';
import { programs, styles } from './programs.ts';

const RUNS = { seed: 7, numRuns: 250 };
const vm = new VM();
const notesOf = (text) => (text.match(/note\d+/g) ?? []).sort();

test('formatting keeps the value and the comments', () => {
  const keepsBoth = (program, style) => {
    const formatted = format(program, style);
    assert.equal(vm.evaluateSnippet(formatted), vm.evaluateSnippet(program));
    assert.deepEqual(notesOf(formatted), notesOf(program));
    assert.equal(formatNode(parse(program), style), formatted);
  };
  fc.assert(fc.property(programs, styles, keepsBoth), RUNS);
});

test('printing keeps both too, and desugaring keeps the value', () => {
  const keeps = (program) => {
    const value = vm.evaluateSnippet(program);
    const tree = parse(program);
    assert.deepEqual(notesOf(print(tree)), notesOf(program));
    for (const node of [tree, desugar(tree)]) {
      assert.equal(vm.evaluate(node), value);
      assert.equal(vm.evaluateSnippet(print(node)), value);
    }
  };
  fc.assert(fc.property(programs, keeps), RUNS);
});

test('the strip modes', () => {
  const text = '// head\n{\n  a: /* within */ 1,  // end\n  b: 2,\n}\n';
  assert.equal(format(text, { stripComments: true }), '{\n  a: 1,\n  b: 2,\n}\n');
  assert.equal(format(text, { stripAllButComments: true }), '// head\n/* within */\nnull\n');
  assert.equal(format(text, { stripEverything: true }), '{ a: 1, b: 2, }\n');
});

test('formatNode leaves its tree alone', () => {
  const tree = parse('a + {"b": ((1))}');
  assert.equal(formatNode(tree), 'a { b: (1) }\n');
  assert.deepEqual(tree, parse('a + {"b": ((1))}'));
});

test('an empty text block stays one', () => {
  assert.equal(format('|||-\n \n|||'), '|||-\n  \n|||\n');
});

test('options are checked', () => {
  assert.equal(format('[1]', { ...defaultOptions, padArrays: true, indent: undefined }), '[ 1 ]\n');
  assert.throws(() => format('1', { indent: -1 }), /indent must be a whole number/);
  assert.throws(() => format('1', { stringStyle: 'd' }), /one of single, double, leave/);
  assert.throws(() => format('1', { tabs: true }), /no option tabs/);
  assert.throws(() => format('[', { name: 'f' }), { name: 'StaticError', message: 'f:1:2 Unexpected end of file' });
});
