// Where variables live. At run time a frame is an array: slot 0 is the enclosing frame, and the rest hold variables.
//
// A frame is made for each call, for each turn of a comprehension, and for each pairing of an object literal with a
// `self`. A `local` takes slots in the frame that the running code made; in code that made none (a thunk or a field),
// the first `local` opens one.

export const enum Slot {
  Parent = 0,
  /** The first parameter, the variable of a `for`, or the first local of a frame that a `local` opened. */
  First = 1,
  // The frame of an object literal:
  Self = First,
  /** The shape of the layers beneath, where `super` looks. */
  Below = 2,
  FirstObjectLocal = 3,
}

export class FrameLayout {
  size: number;
  /** How many frames enclose this one, itself included. Known once the emitter has come to it, and 0 before. */
  level = 0;
  /** Of an object's frame: some member reads `super`. */
  readsSuper = false;

  constructor(size: number) {
    this.size = size;
  }
}

export class Binding {
  readonly frame: FrameLayout;
  readonly slot: number;
  /** The binding of the same name that this one hides. */
  readonly shadowed: Binding | undefined;
  /** For `self` and object locals, how many objects enclose the literal that they belong to; otherwise -1. */
  readonly objectDepth: number;
  /** Something has referred to it so far. */
  isUsed = false;
  /** Its own value, or that of an earlier local of the same group, refers to it. */
  isRecursive = false;

  constructor(frame: FrameLayout, slot: number, shadowed: Binding | undefined, objectDepth: number) {
    this.frame = frame;
    this.slot = slot;
    this.shadowed = shadowed;
    this.objectDepth = objectDepth;
  }
}
