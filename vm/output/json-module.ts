// JSON work in WebAssembly, which needs no warming up and looks at sixteen bytes at a time: escaping long strings, and
// taking a JSON file to the output without making values of it. Everything here has a slower way in JavaScript.

import { isTrailingSurrogate } from '../values/code-points.ts';
import { decodeValidUtf8, encodeUtf8Into } from '../values/utf8.ts';
import { ifAvailable, instantiate } from '../web-assembly.ts';
import { type Spacing, Tape } from './tape.ts';

/** The build fills it in. */
declare const JSON_BINARY: string;

/** Those of assembly/exports.ts. */
interface Exports {
  readonly text: { readonly value: number };
  readonly textCapacity: { readonly value: number };
  readonly tape: { readonly value: number };
  scan(length: number): number;
  escapeText(length: number, from: number, to: number): void;
  writeValue(entry: number, margin: number, indent: number, spacing: Spacing, from: number, to: number): void;
}

/** The range that is written as `\u` escapes, besides what JSON itself must escape. */
export interface Escapes {
  readonly from: number;
  readonly to: number;
}

export interface ScannedJson {
  readonly bytes: Uint8Array;
  readonly tape: Int32Array;
  /** One that has room for them. */
  readonly module: JsonModule;
}

export interface Layout {
  readonly indent: number;
  readonly spacing: Spacing;
  readonly escapes: Escapes;
  number(number: number): string;
}

interface Output {
  /** It is done with the bytes when it returns. */
  append(bytes: Uint8Array): void;
}

/** In UTF-16 units, each of which may take three bytes. */
const LONGEST_PIECE = 1 << 14;
/** Room for 128 KiB of text, and for 4 MiB. */
const FEW_PAGES = 6;
const MANY_PAGES = 130;

export class JsonModule {
  private readonly exports: Exports;
  /** The memory never grows, so views of it stay good. */
  private readonly memory: Uint8Array;
  private readonly text: Uint8Array;
  private readonly tape: Int32Array;
  // Of the call that is under way. One that passes a limit must not leave all its output alive.
  private output: Output | null = null;
  private layout: Layout | null = null;

  constructor(binary: string, pages: number) {
    const flush = (start: number, length: number): void =>
      this.output?.append(this.memory.subarray(start, start + length));
    const writeNumber = (start: number, end: number, target: number): number => {
      const number = Number(decodeValidUtf8(this.text.subarray(start, end)));
      return encodeUtf8Into((this.layout as Layout).number(number), this.memory.subarray(target));
    };
    const { exports, buffer } = instantiate<Exports>(binary, pages, { writer: { flush, writeNumber } });
    const { text, textCapacity, tape } = exports;
    this.exports = exports;
    this.memory = new Uint8Array(buffer);
    this.text = new Uint8Array(buffer, text.value, textCapacity.value);
    this.tape = new Int32Array(buffer, tape.value);
  }

  /** Null for what is too large, and for what assembly/scanner.ts refuses. */
  scan(bytes: Uint8Array): ScannedJson | null {
    if (bytes.length > this.text.length) return null;
    this.text.set(bytes);
    try {
      return { bytes, tape: this.tape.slice(0, this.exports.scan(bytes.length)), module: this };
    } catch {
      return null;
    }
  }

  write({ bytes, tape }: ScannedJson, entry: number, margin: number, layout: Layout, output: Output): void {
    const start = tape[entry + Tape.Start];
    this.text.set(bytes.subarray(start, tape[entry + Tape.End]), start);
    this.tape.set(tape.subarray(entry, tape[entry + Tape.After]), entry);
    this.output = output;
    this.layout = layout;
    try {
      this.exports.writeValue(entry, margin, layout.indent, layout.spacing, layout.escapes.from, layout.escapes.to);
    } finally {
      this.output = null;
    }
  }

  /** Writes what stands between the quotes of a JSON string. */
  escape(text: string, escapes: Escapes, output: Output): void {
    this.output = output;
    try {
      for (let from = 0, to = 0; from < text.length; from = to) {
        to = Math.min(text.length, from + LONGEST_PIECE);
        if (to < text.length && isTrailingSurrogate(text.charCodeAt(to))) to++;
        this.exports.escapeText(encodeUtf8Into(text.slice(from, to), this.text), escapes.from, escapes.to);
      }
    } finally {
      this.output = null;
    }
  }
}

export const jsonModule = ifAvailable(() => new JsonModule(JSON_BINARY, FEW_PAGES));
const largeModule = ifAvailable(() => new JsonModule(JSON_BINARY, MANY_PAGES));

/** Null if the text must be read in another way. */
export function scanJson(bytes: Uint8Array): ScannedJson | null {
  return jsonModule()?.scan(bytes) ?? largeModule()?.scan(bytes) ?? null;
}
