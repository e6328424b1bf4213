const NEEDS_ESCAPE = /["\\\x00-\x1f\x7f-\x9f]/;
const UPPER_CONTROLS = /[\x7f-\x9f]/g;

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** A JSON string, as go-jsonnet writes it: JavaScript's escapes, and also DEL and the C1 controls. */
export function quote(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(UPPER_CONTROLS, unicodeEscape);
}
