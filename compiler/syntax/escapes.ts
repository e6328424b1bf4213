const ESCAPE_LETTERS = '"\'\\/bfnrt';
const ESCAPED = '"\'\\/\b\f\n\r\t';
const FOUR_HEX_DIGITS = /^[0-9a-fA-F]{4}$/;

/** Why a literal cannot be read. It is returned, not thrown: only the parser knows when it is this literal's turn. */
export interface EscapeFault {
  readonly reason: string;
}

/** The string that the inside of a quoted literal stands for. */
export function resolveEscapes(raw: string): string | EscapeFault {
  let result = '';
  let from = 0;
  for (let at = raw.indexOf('\\'); at >= 0; at = raw.indexOf('\\', from)) {
    result += raw.slice(from, at);
    const letter = raw[at + 1];
    from = at + 2;
    if (letter !== 'u') {
      const known = ESCAPE_LETTERS.indexOf(letter);
      if (known < 0) {
        const whole = String.fromCodePoint(raw.codePointAt(at + 1) as number);
        return { reason: `Unknown escape sequence in string literal: \\${whole}` };
      }
      result += ESCAPED[known];
      continue;
    }

    if (from + 4 > raw.length) return { reason: 'Truncated unicode escape sequence in string literal.' };
    const unit = hexAt(raw, from);
    // go-jsonnet quotes the start of the literal here, not the escape.
    if (unit < 0) return { reason: `Unicode escape sequence was malformed: ${raw.slice(0, 4)}` };
    from += 4;
    if ((unit & 0xf800) !== 0xd800) {
      result += String.fromCharCode(unit);
      continue;
    }

    if (from + 6 > raw.length) return { reason: 'Truncated unicode surrogate pair escape sequence in string literal.' };
    if (!raw.startsWith('\\u', from)) {
      return { reason: 'Unicode surrogate pair escape sequence missing low surrogate in string literal.' };
    }
    const low = hexAt(raw, from + 2);
    if (low < 0) return { reason: `Unicode low surrogate escape sequence was malformed: ${raw.slice(0, 4)}` };
    from += 6;
    result += unit < 0xdc00 && (low & 0xfc00) === 0xdc00 ? String.fromCharCode(unit, low) : '\ufffd';
  }
  return result + raw.slice(from);
}

export function areSoundEscapes(raw: string): boolean {
  return typeof resolveEscapes(raw) === 'string';
}

function hexAt(raw: string, at: number): number {
  const digits = raw.slice(at, at + 4);
  return FOUR_HEX_DIGITS.test(digits) ? Number.parseInt(digits, 16) : -1;
}
