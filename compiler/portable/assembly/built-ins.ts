// What portable files use of JavaScript's own classes. AssemblyScript's typed arrays would clear their memory, which
// touches every page of it, and check each index. Memory here is never used twice, so it is clear already.

/** The length stands before the first element. */
function allocate(length: i32, elementSize: i32): usize {
  const address = heap.alloc(4 + length * elementSize);
  store<i32>(address, length);
  return address + 4;
}

@final
@unmanaged
export class Int32Array {
  constructor(length: i32) {
    return changetype<Int32Array>(allocate(length, 4));
  }

  get length(): i32 {
    return load<i32>(changetype<usize>(this) - 4);
  }

  @inline
  @operator('[]')
  read(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + (index << 2));
  }

  @inline
  @operator('[]=')
  write(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (index << 2), value);
  }

  set(source: Int32Array): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), source.length << 2);
  }
}

@final
@unmanaged
export class Uint8Array {
  constructor(length: i32) {
    return changetype<Uint8Array>(allocate(length, 1));
  }

  get length(): i32 {
    return load<i32>(changetype<usize>(this) - 4);
  }

  @inline
  @operator('[]')
  read(index: i32): i32 {
    return load<u8>(changetype<usize>(this) + index);
  }

  @inline
  @operator('[]=')
  write(index: i32, value: i32): void {
    store<u8>(changetype<usize>(this) + index, value);
  }

  fill(value: i32, start: i32, end: i32): void {
    memory.fill(changetype<usize>(this) + start, u8(value), end - start);
  }
}

export namespace Math {
  export function imul(left: i32, right: i32): i32 {
    return left * right;
  }

  export function clz32(value: i32): i32 {
    return clz(value);
  }

  export function max(left: i32, right: i32): i32 {
    return left > right ? left : right;
  }
}
