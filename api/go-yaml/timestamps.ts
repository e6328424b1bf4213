import { createNode, STANDARD_TAG_PREFIX } from '../../stdlib-native/yaml/nodes.ts';
import { resolveScalar } from '../../stdlib-native/yaml/resolve.ts';

export const TIMESTAMP_TAG = `${STANDARD_TAG_PREFIX}timestamp`;

const PARTS = /^(\d{4})-(\d+)-(\d+)(?:[Tt ]+(\d+):(\d+):(\d+)(?:[.,](\d+))?(.*))?$/;

/** How Go writes the time that it reads in this text, or undefined if it reads none. */
export function normalTimestamp(text: string): string | undefined {
  const parts = PARTS.exec(text);
  if (parts === null) return undefined;
  try {
    resolveScalar({ ...createNode('plain', 1, text), tag: TIMESTAMP_TAG });
  } catch {
    return undefined;
  }
  const [year, month, day, hour, minute, second] = parts.slice(1, 7).map((part = '') => part.padStart(2, '0'));
  const fraction = `.${parts[7]?.slice(0, 9) ?? ''}`.replace(/\.?0*$/, '');
  const zone = /[1-9]/.test(parts[8] ?? '') ? parts[8] : 'Z';
  return `${year}-${month}-${day}T${hour}:${minute}:${second}${fraction}${zone}`;
}
