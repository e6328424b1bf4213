// `!!binary` scalars, whose bytes become a string on their way through JSON.

/** A well-formed UTF-8 sequence of several bytes, or else one byte beyond ASCII. */
const HIGH_BYTES =
  /(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|(?:[\xe1-\xec\xee\xef]|\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]|[\x80-\xff]/g;

/** The text that padded base64 encodes, or undefined if it is malformed. */
export function decodeBinary(source: string): string | undefined {
  const base64 = source.replace(/[\r\n]/g, '');
  if (base64.length % 4 !== 0 || !/^[A-Za-z\d+/]*={0,2}$/.test(base64)) return undefined;
  // Go replaces every byte of a broken sequence, where TextDecoder would replace the sequence once.
  return atob(base64).replace(HIGH_BYTES, (bytes) =>
    bytes.length === 1
      ? '\ufffd'
      : decodeURIComponent(bytes.replace(/./g, (byte) => '%' + byte.charCodeAt(0).toString(16))),
  );
}
