// MD5, as RFC 1321 defines it. JavaScript pads the message, and works out the table of sines.

export const CAPACITY = 1 << 16;
const BLOCK = 64;

export const message = heap.alloc(CAPACITY + 2 * BLOCK);
export const state = heap.alloc(16);
export const sines = heap.alloc(64 * 4);

/** By round: a byte for each of four steps, which says how far it rotates. */
const ROTATIONS = memory.data<u8>([7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21]);

/** Takes whole blocks of the message into the state. */
export function absorb(length: i32): void {
  for (let at = 0; at < length; at += BLOCK) absorbBlock(message + at);
}

function absorbBlock(block: usize): void {
  let a = load<i32>(state);
  let b = load<i32>(state, 4);
  let c = load<i32>(state, 8);
  let d = load<i32>(state, 12);
  for (let step = 0; step < 64; step++) {
    const round = step >> 4;
    let mixed: i32;
    let word: i32;
    if (round === 0) {
      mixed = (b & c) | (~b & d);
      word = step;
    } else if (round === 1) {
      mixed = (b & d) | (c & ~d);
      word = 5 * step + 1;
    } else if (round === 2) {
      mixed = b ^ c ^ d;
      word = 3 * step + 5;
    } else {
      mixed = c ^ (b | ~d);
      word = 7 * step;
    }
    const sum = a + mixed + load<i32>(sines + (step << 2)) + load<i32>(block + ((word & 15) << 2));
    a = d;
    d = c;
    c = b;
    b += rotl<i32>(sum, load<u8>(ROTATIONS + (round << 2) + (step & 3)));
  }
  store<i32>(state, load<i32>(state) + a);
  store<i32>(state, load<i32>(state, 4) + b, 4);
  store<i32>(state, load<i32>(state, 8) + c, 8);
  store<i32>(state, load<i32>(state, 12) + d, 12);
}
