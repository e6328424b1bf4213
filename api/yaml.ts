// `bytesonnet/yaml`

import { decodeYamlStream } from '../stdlib-native/yaml/decode.ts';
import { checkString, type JsonValue } from './options.ts';

/** The documents of a YAML text, as `std.parseYaml` reads them. An error's message begins with the line. */
export function parseYamlStream(text: string): JsonValue[] {
  return decodeYamlStream(checkString(text, 'The YAML text')).documents.map(copy);
}

/** The decoder's objects have no prototype, and an alias shares its anchor's. */
function copy(data: unknown): JsonValue {
  if (typeof data !== 'object' || data === null) return data as JsonValue;
  if (Array.isArray(data)) return data.map(copy);
  return Object.fromEntries(Object.entries(data).map(([key, member]) => [key, copy(member)]));
}
