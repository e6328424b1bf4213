// Making the frame of a call, from bytecode and from native code.

import { Slot } from '../compiler/analysis/slots.ts';
import type { CallSite, Signature } from '../compiler/bytecode/block.ts';
import { fail } from './failure.ts';
import { run } from './interpreter.ts';
import { deferred, delay } from './laziness.ts';
import { type Closure, type Frame, type Lazy, Thunk, type Value } from './values.ts';

export type { CallSite };

const NO_NAMES: readonly string[] = [];

export function signatureOf(closure: Closure): Signature {
  return closure.block.payload as Signature;
}

/** Arguments go straight from the site into the new frame, and never cross the stack. */
export function frameForSite(closure: Closure, site: CallSite, caller: Frame | null): Frame {
  const signature = closure.block.payload as Signature;
  const { values, names } = site;
  const count = values.length;
  if (names.length > 0 || count > signature.names.length || signature.wantsSite) {
    const lazies: Lazy[] = [];
    for (let index = 0; index < count; index++) lazies.push(delay(values[index], caller));
    const frame = frameFor(closure, lazies, names);
    if (signature.wantsSite) frame[Slot.First + signature.names.length] = site;
    return frame;
  }
  const frame: Frame = new Array(signature.frameSize);
  frame[Slot.Parent] = closure.outer;
  for (let index = 0; index < count; index++) frame[Slot.First + index] = delay(values[index], caller);
  if (count < signature.names.length) fillDefaults(signature, frame, count);
  return frame;
}

/** The last of `values` go by `names`, and the rest by position. */
export function frameFor(closure: Closure, values: readonly Lazy[], names: readonly string[]): Frame {
  const signature = signatureOf(closure);
  const positional = values.length - names.length;
  if (positional > signature.names.length) {
    fail(`function expected ${signature.names.length} positional argument(s), but got ${positional}`);
  }
  const frame: Frame = new Array(signature.frameSize);
  frame[Slot.Parent] = closure.outer;
  for (let index = 0; index < positional; index++) frame[Slot.First + index] = values[index];
  for (let index = 0; index < names.length; index++) {
    const parameter = signature.names.lastIndexOf(names[index]);
    if (parameter < 0) fail(`function has no parameter ${names[index]}`);
    if (frame[Slot.First + parameter] !== undefined) fail(`Argument ${names[index]} already provided`);
    frame[Slot.First + parameter] = values[positional + index];
  }
  fillDefaults(signature, frame, positional);
  return frame;
}

function fillDefaults({ names, defaults }: Signature, frame: Frame, first: number): void {
  for (let index = first; index < names.length; index++) {
    if (frame[Slot.First + index] !== undefined) continue;
    frame[Slot.First + index] = delay(defaults[index] ?? fail(`Missing argument: ${names[index]}`), frame);
  }
}

/** The frame of a call with one argument or two. */
function frameForNative(closure: Closure, first: Lazy, second: Lazy | undefined): Frame {
  const signature = closure.block.payload as Signature;
  if (signature.names.length !== (second === undefined ? 1 : 2)) {
    return frameFor(closure, second === undefined ? [first] : [first, second], NO_NAMES);
  }
  const frame: Frame = new Array(signature.frameSize);
  frame[Slot.Parent] = closure.outer;
  frame[Slot.First] = first;
  if (second !== undefined) frame[Slot.First + 1] = second;
  return frame;
}

/** A call is not memoised: see the rules in suspension.ts. */
export function call(closure: Closure, first: Lazy, second?: Lazy): Value {
  return run(closure.block, frameForNative(closure, first, second), null);
}

/** A call that is made when its result is needed. It is a thunk of the function's own body, with nothing between. */
export function delayCall(closure: Closure, first: Lazy, second?: Lazy): Thunk {
  const fits = signatureOf(closure).names.length === (second === undefined ? 1 : 2);
  return fits ? new Thunk(closure.block, frameForNative(closure, first, second)) : deferCall(closure, first, second);
}

/** Binding the arguments may fail, and must not until the result is needed. */
function deferCall(closure: Closure, first: Lazy, second: Lazy | undefined): Thunk {
  return deferred(() => call(closure, first, second));
}
