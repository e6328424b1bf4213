import { NATIVE_BLOCK } from '../../compiler/bytecode/adapters.ts';
import { type Block, Form, type ObjectTemplate } from '../../compiler/bytecode/block.ts';
import { objectLiteral } from '../objects/construct.ts';
import { Closure, type Frame, type Lazy, List, Thunk, type Value } from '../values/values.ts';
import { run } from './interpreter.ts';
import { handOver, type Step, takeOver } from './suspension.ts';

/** A block's value where having it costs nothing and cannot fail, and otherwise a thunk. */
export function delay(block: Block, frame: Frame | null): Lazy {
  switch (block.form) {
    case Form.Code:
      return new Thunk(block, frame);
    case Form.Constant:
      return block.payload as Value;
    case Form.Variable: {
      let owner = frame as Frame;
      for (let hops = block.hops; hops > 0; hops--) owner = owner[0] as Frame;
      return owner[block.slot] as Lazy;
    }
    case Form.Function:
      return new Closure(block, frame);
    case Form.Object:
      return objectLiteral(block.payload as ObjectTemplate, frame);
    default:
      return delayAll(block.payload as Block[], frame);
  }
}

export function delayAll(blocks: readonly Block[], frame: Frame | null): List {
  const items = new Array<Lazy>(blocks.length);
  for (let index = 0; index < blocks.length; index++) items[index] = delay(blocks[index], frame);
  return new List(items, 0, items.length);
}

export function force(lazy: Lazy): Value {
  if (typeof lazy !== 'object' || !(lazy instanceof Thunk)) return lazy;
  const value = tryThunk(lazy);
  if (value === undefined) throw takeOver();
  return value;
}

/** Hands a suspension over, and does not throw it. */
export function tryThunk(thunk: Thunk): Value | undefined {
  if (thunk.value !== undefined) return thunk.value;
  const value = run(thunk.block, thunk.frame, null);
  if (value === undefined) return fulfilLater(thunk);
  thunk.value = value;
  thunk.frame = null;
  return value;
}

function fulfilLater(thunk: Thunk): undefined {
  const suspension = takeOver();
  suspension.steps.push(new Fulfilment(thunk));
  suspension.delivers = false;
  return handOver(suspension);
}

/** Smaller than a closure, and a deep recursion has one for each level. */
class Fulfilment implements Step {
  private readonly thunk: Thunk;

  constructor(thunk: Thunk) {
    this.thunk = thunk;
  }

  resume(value: Value): Value {
    this.thunk.value = value;
    this.thunk.frame = null;
    return value;
  }
}

/** A thunk for native work. The work must keep to the rules in suspension.ts. */
export function deferred(work: () => Value): Thunk {
  return new Thunk(NATIVE_BLOCK, [work]);
}
