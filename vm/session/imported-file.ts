import type { Block } from '../../compiler/bytecode/block.ts';
import { Source } from '../../compiler/source.ts';
import { wellFormed, wrapIfLong } from '../values/strings.ts';
import { decodeUtf8, encodeUtf8 } from '../values/utf8.ts';
import type { Lazy, List, Text } from '../values/values.ts';
import { decodeSource, encodingWarning, isUtf16 } from './encodings.ts';

/** An imported file, in each of the forms in which it has been asked for. */
export class ImportedFile {
  readonly foundAt: string;
  /** Compiled code is good for as long as the contents are. */
  block: Block | null = null;
  /** A value also depends on variables and on other files. */
  value: Lazy | undefined = undefined;
  byteList: List | null = null;
  /** It is not UTF-8, which is said only once. */
  hasWarned = false;
  private readonly contents: string | Uint8Array;
  private readonly warn: (line: string) => void;
  private decoded: string | null = null;
  private wrapped: Text | null = null;

  constructor(foundAt: string, contents: string | Uint8Array, warn: (line: string) => void) {
    this.foundAt = foundAt;
    this.contents = contents;
    this.warn = warn;
  }

  /** What `importstr` gives. */
  textValue(): Text {
    this.wrapped ??= wrapIfLong(this.text());
    return this.wrapped;
  }

  text(): string {
    const { contents } = this;
    if (this.decoded === null) {
      this.decoded = typeof contents === 'string' ? wellFormed(contents) : decodeUtf8(contents);
      const warning = typeof contents === 'string' ? null : encodingWarning(this.foundAt, contents, this.decoded);
      this.hasWarned = warning !== null;
      if (warning !== null) this.warn(warning);
    }
    return this.decoded;
  }

  /** The file as a program. */
  source(): Source {
    const { contents, foundAt } = this;
    const text = typeof contents !== 'string' && isUtf16(contents) ? decodeSource(contents) : this.text();
    return new Source(foundAt, text, foundAt);
  }

  bytes(): Uint8Array {
    return typeof this.contents === 'string' ? encodeUtf8(this.contents) : this.contents;
  }
}
