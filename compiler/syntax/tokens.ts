export type StringStyle = 'single' | 'double' | 'block' | 'verbatim-single' | 'verbatim-double';

export const enum Token {
  End,
  Identifier,
  Number,
  String,

  LeftBrace,
  RightBrace,
  LeftBracket,
  RightBracket,
  LeftParen,
  RightParen,
  Comma,
  Dot,
  Semicolon,
  Dollar,

  // Keywords, in the order of KEYWORDS.
  Assert,
  Else,
  Error,
  False,
  For,
  Function,
  If,
  Import,
  ImportStr,
  ImportBin,
  In,
  Local,
  Null,
  Self,
  Super,
  TailStrict,
  Then,
  True,

  // Runs of symbols. These stand last, so that one comparison tells them from the rest.
  Colon,
  Equals,
  Operator,
}

// biome-ignore format: a plain list
export const KEYWORDS: readonly string[] = [
  'assert', 'else', 'error', 'false', 'for', 'function', 'if', 'import', 'importstr', 'importbin', 'in', 'local',
  'null', 'self', 'super', 'tailstrict', 'then', 'true',
];

const PUNCTUATION = '{}[](),.;$';

const STRING_NAMES: Record<StringStyle, string> = {
  single: 'STRING_SINGLE',
  double: 'STRING_DOUBLE',
  block: 'STRING_BLOCK',
  'verbatim-single': 'VERBATIM_STRING_SINGLE',
  'verbatim-double': 'VERBATIM_STRING_DOUBLE',
};

/** What go-jsonnet's messages call a kind of token. */
export function describeKind(token: Token): string {
  if (token >= Token.Colon) return 'OPERATOR';
  if (token >= Token.Assert) return KEYWORDS[token - Token.Assert];
  if (token >= Token.LeftBrace) return `"${PUNCTUATION[token - Token.LeftBrace]}"`;
  return ['end of file', 'IDENTIFIER', 'NUMBER'][token];
}

/** What they call one token. */
export function describeToken(token: Token, content: string, style: StringStyle): string {
  const kind = token === Token.String ? STRING_NAMES[style] : describeKind(token);
  if (content === '') return kind;
  return token >= Token.LeftBrace && token < Token.Colon ? `"${content}"` : `(${kind}, "${content}")`;
}

/** A character as Go quotes it in ASCII; the end of the text shows as U+FFFD. */
export function describeCharacter(codePoint = 0xfffd): string {
  const named = "\x07\b\f\n\r\t\v\\'".indexOf(String.fromCodePoint(codePoint));
  if (named >= 0) return `'\\${"abfnrtv\\'"[named]}'`;
  if (codePoint >= 0x20 && codePoint < 0x7f) return `'${String.fromCharCode(codePoint)}'`;
  const [letter, width] = codePoint < 0x80 ? ['x', 2] : codePoint < 0x10000 ? ['u', 4] : ['U', 8];
  return `'\\${letter}${codePoint.toString(16).padStart(width, '0')}'`;
}

/** Names what a word processor or a web page leaves in code, which is hard to tell from the right character. */
export function explainCharacter(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  if (/[\u2018-\u201f]/.test(character)) return ` (a curly quote: use ' or ")`;
  if (/[\u00a0\u2007\u202f]/.test(character)) return ' (a no-break space: use an ordinary space)';
  if (/[\u2000-\u200a\u205f\u3000]/.test(character)) return ' (a typographic space: use an ordinary space)';
  if (/[\u2010-\u2015\u2212]/.test(character)) return ' (a typographic dash: use -)';
  if (/[\u00ad\u200b-\u200f\u2060\ufeff]/.test(character)) return ' (an invisible character: delete it)';
  return codePoint === 0 ? ' (a NUL: the file may be UTF-16 without a byte-order mark)' : '';
}
