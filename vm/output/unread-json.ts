// Most of an imported JSON file is never read by the program, and only passes through to the output. So each of its
// containers is a thunk, and one that is still unforced when its turn comes is written from the file's own bytes.

import { NATIVE_BLOCK } from '../../compiler/bytecode/adapters.ts';
import { type Frame, Thunk, type Value } from '../values/values.ts';
import type { ByteWriter } from './byte-writer.ts';
import type { Layout, ScannedJson } from './json-module.ts';

export interface JsonFile extends ScannedJson {
  valueAt(entry: number): Value;
}

type UnreadFrame = [work: typeof read, file: JsonFile, entry: number];

function read(frame: Frame): Value {
  return (frame as UnreadFrame)[1].valueAt((frame as UnreadFrame)[2]);
}

export function unread(file: JsonFile, entry: number): Thunk {
  return new Thunk(NATIVE_BLOCK, [read, file, entry]);
}

export function isUnread({ frame }: Thunk): boolean {
  return frame !== null && frame[0] === read;
}

export function writeUnread({ frame }: Thunk, margin: number, layout: Layout, output: ByteWriter): void {
  const [, file, entry] = frame as UnreadFrame;
  file.module.write(file, entry, margin, layout, output);
}
