// YAML to JSON data, as go-jsonnet reads it: YAML 1.1 with the habits of libyaml and of Go's YAML packages.

import { parseDocument } from './block.ts';
import { buildValue } from './build.ts';
import { Cursor } from './cursor.ts';
import { splitStream } from './stream.ts';

export { YamlError } from './error.ts';

/**
 * Decodes every document of `text`; `isStream` tells whether it has a `---` line. Objects have no prototype, and an
 * alias yields the very same array or object as its anchor, so the result must not be modified.
 */
export function decodeYamlStream(text: string): { documents: unknown[]; isStream: boolean } {
  const { pieces, isStream } = splitStream(text);
  const documents = pieces.map((piece) => buildValue(parseDocument(new Cursor(piece.text, piece.firstLine))));
  return { documents, isStream };
}
