// `std.md5` gives dashboards their identifiers and pods their checksums, so most trees call it. In WebAssembly it is
// ready in a tenth of the time that Node's hashes, or those in JavaScript, take to load.

import { type Instance, ifAvailable, instantiate } from '../vm/web-assembly.ts';

/** The build fills it in. */
declare const MD5_BINARY: string;

/** Those of assembly/exports.ts. */
interface Exports extends Readonly<Record<'CAPACITY' | 'message' | 'state' | 'sines', { readonly value: number }>> {
  absorb(length: number): void;
}

const PAGES = 2;
const BLOCK = 64;
/** The bytes that end a message hold its length in bits. */
const LENGTH = 8;
const FIRST_STATE = Uint8Array.of(1, 35, 69, 103, 137, 171, 205, 239, 254, 220, 186, 152, 118, 84, 50, 16);

/** Its result is good until its next call. */
type Digest = (bytes: Uint8Array) => Uint8Array;

export const quickMd5 = ifAvailable(() => start(instantiate<Exports>(MD5_BINARY, PAGES, {})));

function start({ exports, buffer }: Instance<Exports>): Digest {
  const { CAPACITY, message, state, sines, absorb } = exports;
  const capacity = CAPACITY.value;
  const input = new Uint8Array(buffer, message.value);
  const result = new Uint8Array(buffer, state.value, FIRST_STATE.length);
  const view = new DataView(buffer);
  for (let step = 0; step < 64; step++) {
    view.setUint32(sines.value + 4 * step, Math.abs(Math.sin(step + 1)) * 2 ** 32, true);
  }
  return (bytes) => {
    result.set(FIRST_STATE);
    let rest = bytes;
    for (; rest.length > capacity; rest = rest.subarray(capacity)) {
      input.set(rest.subarray(0, capacity));
      absorb(capacity);
    }
    const padded = (rest.length + LENGTH + BLOCK) & -BLOCK;
    input.set(rest);
    input.fill(0, rest.length, padded);
    input[rest.length] = 0x80;
    view.setBigUint64(input.byteOffset + padded - LENGTH, BigInt(bytes.length * 8), true);
    absorb(padded);
    return result;
  };
}
