// Reading and writing file descriptors directly. Touching `process.stdout` would cost a fifth of Node's start-up.

import { readSync, writeSync } from 'node:fs';
import { currentCaller } from './caller.ts';
import { restartState } from './restart-state.ts';
import { codeOf } from './system-error.ts';

export const STDIN = 0;
export const STDOUT = 1;
/** See child.ts. */
export const STDERR: number = restartState?.standardError ?? 2;

/** What has happened that would not, or should not, happen again if the command started anew. */
export const history: { messages: number; standardInput: Buffer | null; pipe: string | null } = {
  messages: 0,
  standardInput: null,
  pipe: null,
};

/** A descriptor may have been left non-blocking by whoever shares it. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function writeAll(descriptor: number, chunks: readonly Uint8Array[]): void {
  for (const chunk of chunks) {
    for (let done = 0; done < chunk.length; ) done += whenReady(() => writeSync(descriptor, chunk, done));
  }
}

export function writeStandardOutput(chunks: readonly Uint8Array[]): void {
  const caller = currentCaller();
  if (caller === null) writeAll(STDOUT, chunks);
  else caller.write(STDOUT, chunks);
}

/** For messages: if they cannot be written, there is nowhere left to say so. */
export function writeMessage(text: string): void {
  const caller = currentCaller();
  if (caller !== null) {
    caller.write(2, [Buffer.from(text)]);
    return;
  }
  if (history.messages++ < (restartState?.messages ?? 0)) return;
  try {
    writeAll(STDERR, [Buffer.from(text)]);
  } catch {}
}

/** It may have been read before, for a warm process that then could not answer. */
export function readStandardInput(): Buffer {
  const caller = currentCaller();
  if (caller !== null) return caller.readInput();
  history.standardInput ??= readAll(STDIN);
  return history.standardInput;
}

function readAll(descriptor: number): Buffer {
  const chunks: Buffer[] = [];
  for (;;) {
    const chunk = Buffer.allocUnsafe(1 << 16);
    const size = whenReady(() => readSync(descriptor, chunk));
    if (size === 0) return Buffer.concat(chunks);
    chunks.push(chunk.subarray(0, size));
  }
}
