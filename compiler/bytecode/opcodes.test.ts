import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BINARY_SYMBOLS, BinaryOp, OPCODES, Op, UNARY_SYMBOLS, UnaryOp } from './opcodes.ts';

const rows = Object.values(OPCODES);

test('the opcodes are numbered without gaps, and have distinct names', () => {
  assert.deepEqual(Object.keys(OPCODES).map(Number), [...rows.keys()]);
  assert.equal(new Set(rows.map(([name]) => name)).size, rows.length);
});

test('every instruction fits what the assembler writes and patches', () => {
  for (const [name, operands] of rows) {
    assert.ok(operands.length <= 2, name);
    assert.ok(operands.lastIndexOf('target') <= 0, name);
  }
});

test('the calls of builtins are in order of arity', () => {
  for (let count = 1; count <= 4; count++) {
    assert.deepEqual(OPCODES[Op.Builtin1 + count - 1], [`builtin-${count}`, ['constant'], 1 - count]);
  }
});

test('the operators are in the order of their symbols', () => {
  assert.deepEqual(
    [
      BinaryOp.Less,
      BinaryOp.GreaterOrEqual,
      BinaryOp.Divide,
      BinaryOp.ShiftRight,
      BinaryOp.BitwiseXor,
      BinaryOp.In,
    ].map((operator) => BINARY_SYMBOLS[operator]),
    ['<', '>=', '/', '>>', '^', 'in'],
  );
  assert.deepEqual([UNARY_SYMBOLS[UnaryOp.Negate], UNARY_SYMBOLS[UnaryOp.Complement]], ['-', '~']);
});
