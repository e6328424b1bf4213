// Colours, indentation and completion for Jsonnet. Unlike the compiler's lexer, this must carry on through broken text.

import type { CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { StreamLanguage, type StringStream } from '@codemirror/language';

interface State {
  /** What ends the comment or string that is open, after whatever may stand inside it. */
  closer: { pattern: RegExp; style: string } | null;
  /** The indentation of the open text block; empty until its first line. */
  textBlock: string | null;
  /** For each open bracket, the indentation of its line. */
  brackets: readonly number[];
  isAfterDot: boolean;
}

const KEYWORD = /^(assert|else|error|for|function|if|import|importbin|importstr|in|local|tailstrict|then)$/;

const CLOSERS: Readonly<Record<string, RegExp>> = {
  '/*': /^.*?\*\//,
  '"': /^(?:[^"\\]|\\.)*"/,
  "'": /^(?:[^'\\]|\\.)*'/,
  '@"': /^(?:[^"]|"")*"(?!")/,
  "@'": /^(?:[^']|'')*'(?!')/,
};

/** Looks at what follows a name. */
const FIELD_OPERATOR = /^\s*\+?:/;

function token(stream: StringStream, state: State): string | null {
  if (state.textBlock !== null) return textBlockLine(stream, state, state.textBlock);
  if (state.closer !== null) return upToCloser(stream, state, state.closer);
  if (stream.eatSpace()) return null;
  const { isAfterDot } = state;
  state.isAfterDot = false;
  if (stream.match(/^(\/\/|#).*/)) return 'comment';
  if (stream.match(/^\|\|\|-?\s*$/)) {
    state.textBlock = '';
    return 'string';
  }
  if (stream.match(/^(\/\*|@?["'])/)) {
    const opener = stream.current();
    state.closer = { pattern: CLOSERS[opener], style: opener === '/*' ? 'comment' : 'string' };
    return upToCloser(stream, state, state.closer);
  }
  if (stream.match(/^\d[\d_]*(\.\d[\d_]*)?(e[+-]?\d[\d_]*)?/i)) return 'number';
  if (stream.match(/^(\w+|\$)/)) return wordStyle(stream, isAfterDot);
  const character = stream.next() as string;
  if ('{[('.includes(character)) state.brackets = [...state.brackets, stream.indentation()];
  else if (')]}'.includes(character)) state.brackets = state.brackets.slice(0, -1);
  state.isAfterDot = character === '.';
  return null;
}

function wordStyle(stream: StringStream, isAfterDot: boolean): string | null {
  const word = stream.current();
  if (KEYWORD.test(word)) return 'keyword';
  if (/^(true|false|null)$/.test(word)) return 'atom';
  if (!isAfterDot && /^(self|super|std|\$)$/.test(word)) return 'self';
  if (stream.peek() === '(') return 'variableName.function';
  return !isAfterDot && stream.match(FIELD_OPERATOR, false) ? 'propertyName' : null;
}

function upToCloser(stream: StringStream, state: State, { pattern, style }: NonNullable<State['closer']>): string {
  if (stream.match(pattern)) state.closer = null;
  else stream.skipToEnd();
  return style;
}

function textBlockLine(stream: StringStream, state: State, known: string): string {
  state.textBlock = known || (/^[ \t]*/.exec(stream.string) as RegExpExecArray)[0];
  if (state.textBlock !== '' && stream.string.startsWith(state.textBlock)) stream.skipToEnd();
  else {
    state.textBlock = null;
    if (!stream.match(/^\s*\|\|\|/)) stream.skipToEnd();
  }
  return 'string';
}

function completeStd(context: CompletionContext): CompletionResult | null {
  const typed = context.matchBefore(/\bstd\.\w*/);
  if (typed === null) return null;
  const options = STD_NAMES.filter((name) => /^[a-z]/.test(name)).map((label) => ({ label }));
  return { from: typed.from + 'std.'.length, options, validFor: /^\w*$/ };
}

export const jsonnetLanguage = StreamLanguage.define<State>({
  name: 'jsonnet',
  startState: () => ({ closer: null, textBlock: null, brackets: [], isAfterDot: false }),
  copyState: (state) => ({ ...state }),
  token,
  indent({ closer, textBlock, brackets }, textAfter, { unit }) {
    if (closer !== null || textBlock !== null) return null;
    const outer = brackets.at(-1);
    if (outer === undefined) return 0;
    return /^\s*[)\]}]/.test(textAfter) ? outer : outer + unit;
  },
  languageData: {
    commentTokens: { line: '//', block: { open: '/*', close: '*/' } },
    indentOnInput: /^\s*[)\]}]$/,
    autocomplete: completeStd,
  },
});
