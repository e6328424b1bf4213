// The lexer, the parser and the resolver as WebAssembly, which needs no warming up. See README.md.

import { contentStart, type Source } from '../source.ts';
import { areSoundEscapes } from '../syntax/escapes.ts';
import { encodeText, LOOKAHEAD } from '../syntax/input.ts';
import { Tree } from '../syntax/tree.ts';
import { type Spellings, Words } from '../syntax/words.ts';
import { instantiate } from './web-assembly.ts';

/** Those of assembly/exports.ts. */
interface Exports {
  input(): number;
  inputCapacity(): number;
  parseAndResolve(start: number, length: number, isAscii: boolean): number;
  treeCells(): number;
  wordOfInput(length: number): number;
  endOfSpelling(word: number): number;
  isTableFull(): number;
}

const NO_TEXTS: readonly string[] = [''];

/** One instance of the module, with its table of words. It lives for as long as the trees that it has made. */
export class FrontEnd implements Spellings {
  private readonly exports: Exports;
  /** The memory never grows, so views of it stay good. */
  private readonly buffer: ArrayBuffer;
  private readonly input: Uint8Array;
  private readonly words: Words;
  private text = '';

  /** Throws where WebAssembly is missing or refused. */
  constructor(binary: string, pages: number) {
    const hasSoundEscapes = (start: number, end: number): boolean =>
      areSoundEscapes(this.text.slice(start + 1, end - 1));
    const { exports, buffer } = instantiate<Exports>(binary, pages, { input: { hasSoundEscapes } });
    this.exports = exports;
    this.buffer = buffer;
    this.input = new Uint8Array(this.buffer, this.exports.input(), this.exports.inputCapacity());
    this.words = new Words(this);
  }

  /** Null for a text that it leaves to JavaScript: one with an error or an unusual name, or one that does not fit. */
  resolvedTree(source: Source): Tree | null {
    const { text } = source;
    const { exports, input } = this;
    if (text.length + LOOKAHEAD > input.length) return null;
    this.text = text;
    try {
      const count = exports.parseAndResolve(contentStart(text), text.length, encodeText(text, input));
      if (count === 0) return null;
      return new Tree(source, new Int32Array(this.buffer, exports.treeCells(), count).slice(), this.words, NO_TEXTS);
    } catch {
      return null;
    } finally {
      this.text = '';
    }
  }

  ofBytes(bytes: Uint8Array, start: number, end: number): number {
    for (let at = start; at < end; at++) this.input[at - start] = bytes[at];
    return this.exports.wordOfInput(end - start);
  }

  spelling(word: number): Uint8Array {
    const start = this.exports.endOfSpelling(word - 1);
    return new Uint8Array(this.buffer, start, this.exports.endOfSpelling(word) - start);
  }

  isFull(): boolean {
    return this.exports.isTableFull() !== 0;
  }
}
