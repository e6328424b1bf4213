// A JSON file whose containers become values one by one, as they are read. See ../output/unread-json.ts.

import { dataObject } from '../objects/construct.ts';
import { type JsonModule, type ScannedJson, scanJson } from '../output/json-module.ts';
import { Tape } from '../output/tape.ts';
import { type JsonFile, unread } from '../output/unread-json.ts';
import { listOf } from '../values/lists.ts';
import { wrapIfLong } from '../values/strings.ts';
import { decodeValidUtf8 } from '../values/utf8.ts';
import type { Lazy, Value } from '../values/values.ts';
import { fromData } from './json-data.ts';

/** A shorter file is converted at once. */
const WORTH_SCANNING = 4096;
/** So is a shorter container, which JavaScript writes as quickly. */
const SHORT_CONTAINER = 128;
/** One member taken from the tape costs as much as converting this many bytes wholesale. */
const BYTES_PER_MEMBER = 64;
/** A file is taken apart only until that has cost this share of converting it all. Then whole containers are. */
const SHARE = 1 / 4;

const QUOTE = 34;
const LEFT_BRACKET = 91;
const LEFT_BRACE = 123;

/** `undefined` for a file that must be read in another way. */
export function lazyJson(bytes: Uint8Array): Lazy | undefined {
  const scanned = bytes.length < WORTH_SCANNING ? null : scanJson(bytes);
  return scanned ? new LazyJson(scanned).lazyAt(Tape.Root) : undefined;
}

class LazyJson implements JsonFile {
  readonly bytes: Uint8Array;
  readonly tape: Int32Array;
  readonly module: JsonModule;
  private membersLeft: number;

  constructor({ bytes, tape, module }: ScannedJson) {
    this.bytes = bytes;
    this.tape = tape;
    this.module = module;
    this.membersLeft = Math.floor((SHARE * bytes.length) / BYTES_PER_MEMBER);
  }

  lazyAt(entry: number): Lazy {
    const start = this.tape[entry + Tape.Start];
    const isContainer = this.bytes[start] === LEFT_BRACE || this.bytes[start] === LEFT_BRACKET;
    if (!isContainer) return wrapIfLong(this.dataAt(entry) as Value);
    return this.tape[entry + Tape.End] - start < SHORT_CONTAINER
      ? fromData(this.dataAt(entry), false).value
      : unread(this, entry);
  }

  valueAt(container: number): Value {
    const { bytes, tape } = this;
    const members: Lazy[] = [];
    const names: string[] = [];
    const isObject = bytes[tape[container + Tape.Start]] === LEFT_BRACE;
    for (let entry = tape[container + Tape.First]; entry !== 0; entry = tape[entry + Tape.Next]) {
      if (this.membersLeft === 0) return fromData(this.dataAt(container), false).value;
      this.membersLeft--;
      members.push(this.lazyAt(entry));
      const name = tape[entry + Tape.Name] + 1;
      if (isObject) names.push(decodeValidUtf8(bytes.subarray(name, bytes.indexOf(QUOTE, name))));
    }
    return isObject ? dataObject(names, members) : listOf(members);
  }

  private dataAt(entry: number): unknown {
    const { bytes, tape } = this;
    return JSON.parse(decodeValidUtf8(bytes.subarray(tape[entry + Tape.Start], tape[entry + Tape.End])));
  }
}
