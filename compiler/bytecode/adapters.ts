// Blocks that lead into native code. With them a builtin is an ordinary closure and a native computation an ordinary
// thunk, so the VM has one way to call and one way to force.

import type { BuiltinSignature } from '../analysis/builtins.ts';
import { Slot } from '../analysis/slots.ts';
import { Source } from '../source.ts';
import { Cell, Tree } from '../syntax/tree.ts';
import { wordsForNewTree } from '../syntax/words.ts';
import { beginBlock, constant, finishBlock, write } from './assembler.ts';
import { Block, Form, Role, Signature } from './block.ts';
import { Op } from './opcodes.ts';
import { Unit } from './unit.ts';

const noTree = new Tree(new Source('<std>', '', ''), new Int32Array(Cell.Count), wordsForNewTree(), []);
const unit = new Unit(noTree, () => undefined);

function adapter(form: Form, name: string): Block {
  const block = new Block(unit, 0, 0, Role.Builtin, name);
  block.form = form;
  return block;
}

/** A function that hands its arguments to the builtin. One that was left out arrives as `undefined`. */
export function builtinAdapter(builtin: BuiltinSignature): Block {
  const { parameters, wantsSite } = builtin;
  const count = parameters.length + (wantsSite ? 1 : 0);
  beginBlock(unit);
  for (let index = 0; index < count; index++) {
    if (index > 0) write(Op.Push);
    if (parameters[index]?.lazy) {
      const variable = adapter(Form.Variable, '');
      variable.slot = Slot.First + index;
      write(Op.Delay, 0, constant(variable));
    } else write(Op.Load, 0, 0, Slot.First + index);
  }
  write(Op.Builtin1 + count - 1, 0, constant(builtin));
  write(Op.Return);

  const block = adapter(Form.Function, builtin.name);
  const defaults = parameters.map(({ optional }) => (optional ? adapter(Form.Constant, '') : null));
  const names = parameters.map(({ name }) => name);
  block.payload = new Signature(names, defaults, Slot.First + count, wantsSite);
  finishBlock(block);
  return block;
}

/** Calls the JavaScript function in slot 0 of its frame. */
export const NATIVE_BLOCK = adapter(Form.Code, '');
beginBlock(unit);
write(Op.Native);
write(Op.Return);
finishBlock(NATIVE_BLOCK);

/** A function with these parameters, for a closure whose "frame" is a JavaScript function of the call's frame. */
export function nativeAdapter(name: string, parameters: readonly string[]): Block {
  const block = adapter(Form.Function, name);
  const defaults = parameters.map(() => null);
  block.payload = new Signature(parameters, defaults, Slot.First + parameters.length, false);
  block.start = NATIVE_BLOCK.start;
  return block;
}
