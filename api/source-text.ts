import { decodeSource, encodingWarning, isUtf16 } from '../vm/session/encodings.ts';

/** @internal The text of a program as an import would read it, and what to tell the user if bytes were lost. */
export function decodeProgram(name: string, bytes: Uint8Array): { text: string; warning: string | null } {
  const text = decodeSource(bytes);
  return { text, warning: isUtf16(bytes) ? null : encodingWarning(name, bytes, text) };
}
