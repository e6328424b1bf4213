// JavaScript lists integer-like keys first, so a parser notes here in which order a record's keys were written.

/** A name may stand more than once. */
export const writtenOrders = new WeakMap<object, string[]>();

/** A NUL in front keeps a key from being an integer. The text must be valid. */
export function parseJsonInOrder(text: string): unknown {
  const marked = text.replace(/([{,]\s*")(?=(?:\\u0000)*\d+"\s*:)/g, '$1\\u0000');
  return JSON.parse(marked, (_, part: unknown) => {
    if (typeof part !== 'object' || part === null || Array.isArray(part)) return part;
    const names = Object.keys(part).map((name) => name.replace(/^\0(?=\0*\d+$)/, ''));
    const record = Object.fromEntries(Object.values(part).map((value, index) => [names[index], value]));
    writtenOrders.set(record, names);
    return record;
  });
}
