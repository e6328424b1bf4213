// Arithmetic ahead of need. It uses only numbers that are already there, and gives up rather than fail, so it cannot show.

import { Arithmetic, type Operand } from '../../compiler/bytecode/arithmetic.ts';
import { Word } from '../../compiler/syntax/words.ts';
import { type Frame, Thunk } from '../values/values.ts';
import { delay } from './laziness.ts';

/** `undefined` if a variable is no number, or none yet, or if the result would be an error. */
export function tryArithmetic(arithmetic: Arithmetic, frame: Frame): number | boolean | undefined {
  const left = numberOf(arithmetic.left, frame);
  const right = numberOf(arithmetic.right, frame);
  if (left === undefined || right === undefined) return undefined;
  switch (arithmetic.operator) {
    case Word.Plus:
      return finite(left + right);
    case Word.Minus:
      return finite(left - right);
    case Word.Times:
      return finite(left * right);
    case Word.Divide:
      return finite(left / right);
    case Word.Modulo:
      return finite(left % right);
    case Word.Equal:
      return left === right;
    case Word.NotEqual:
      return left !== right;
    case Word.Less:
      return left < right;
    case Word.LessOrEqual:
      return left <= right;
    case Word.Greater:
      return left > right;
    default:
      return left >= right;
  }
}

function numberOf(operand: Operand, frame: Frame): number | undefined {
  if (typeof operand === 'number') return operand;
  if (operand instanceof Arithmetic) return tryArithmetic(operand, frame) as number | undefined;
  const variable = delay(operand, frame);
  const value = variable instanceof Thunk ? variable.value : variable;
  return typeof value === 'number' ? finite(value) : undefined;
}

function finite(number: number): number | undefined {
  return Number.isFinite(number) ? number : undefined;
}
