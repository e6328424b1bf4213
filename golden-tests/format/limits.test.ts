import assert from 'node:assert/strict';
import { test } from 'node:test';
import { format } from '../../api/format.ts';
import { VM } from '../../api/index.ts';
import { freeVariables, parse, print } from '../../api/syntax.ts';

const LONG = 20_000;
const OBJECT = 'local o = { a: self, f(x): self, n: 1 }; ';

for (const [name, text, value] of [
  ['locals', `${'local a = 1;\n'.repeat(LONG)}a`, 1],
  ['imports', `${"local a = import 'a';\n\n".repeat(LONG)}1`, 1],
  ['operands', `0${' + 1'.repeat(LONG)}`, LONG],
  ['branches', `${'if false then 0\nelse '.repeat(LONG)}1`, 1],
  ['assertions', `${'assert true;\n'.repeat(LONG)}1`, 1],
  ['extensions', `${OBJECT}o${' {}'.repeat(LONG)}.n`, 1],
  ['calls', `${OBJECT}o${'.f(1)'.repeat(LONG)}.n`, 1],
  ['calls and indexes', `${OBJECT}local unused = o${".f(1).a['a' + ''][1:]".repeat(LONG / 5)}; 1`, 1],
]) {
  test(`long is not deep: ${name}`, () => {
    const tree = parse(text);
    assert.equal(new VM().evaluateSnippet(text), `${value}\n`);
    assert.equal(format(text, { sortImports: name === 'imports' }), `${text}\n`);
    assert.equal(print(tree), `${text}\n`);
    if (name === 'locals' || name === 'operands') {
      assert.equal(new VM().evaluate(tree), `${value}\n`);
      assert.deepEqual(freeVariables(tree), []);
    }
  });
}

for (const [open, close, most] of [
  ['{ a: ', ' }', 999],
  ['[0, ', ']', 999],
  ['[', ', 0]', 999],
  ['[', '][0]', 999],
  ['[', ']', 10_000],
  ['std.id(', ')', 999],
  ['(0 + ', ')', 499],
  ['std { a: ', ' }', 499],
  ['function() ', '', 999],
  ['{ local f() = ', ' }', 999],
  ['[0 for x in ', ' if true]', 999],
]) {
  test(`${open}...${close} nests ${most} deep, and no deeper`, () => {
    const nested = (depth) => `${open.repeat(depth)}1${close.repeat(depth)}\n`;
    assert.equal(format(nested(most)), nested(most));
    assert.equal(print(parse(nested(most))), nested(most));
    assert.equal(new VM().evaluateSnippet(`local unused() = ${nested(most - 2)}; 1`), '1\n');
    for (const depth of [most + 1, 100_000]) {
      assert.throws(() => format(nested(depth)), {
        name: 'StaticError',
        message: /^<snippet>:1:\d+\S* \w+ are nested more than/,
      });
    }
  });
}
