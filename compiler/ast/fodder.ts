import { contentStart, utf8Length } from '../source.ts';

/** The comments and line breaks between two tokens. */
export type Fodder = FodderElement[];

export interface FodderElement {
  /**
   * - `LineEnd`: a line break, after at most one comment.
   * - `Interstitial`: a C-style comment within a line.
   * - `Paragraph`: a comment that has one or more lines to itself.
   */
  kind: 'LineEnd' | 'Interstitial' | 'Paragraph';
  /** Blank lines that follow. */
  blanks: number;
  /** Indentation of the line after those; a tab counts as eight. */
  indent: number;
  /** The comment's lines, with its markers. */
  comment: string[];
}

export function endsInLineBreak(fodder: Fodder): boolean {
  return fodder.length > 0 && fodder[fodder.length - 1].kind !== 'Interstitial';
}

export function hasLineBreak(fodder: Fodder): boolean {
  for (let index = 0; index < fodder.length; index++) if (fodder[index].kind !== 'Interstitial') return true;
  return false;
}

export function ensureLineBreak(fodder: Fodder): void {
  if (!endsInLineBreak(fodder)) fodder.push({ kind: 'LineEnd', blanks: 0, indent: 0, comment: [] });
}

/** Empties `from` into the front of `to`. */
export function moveFodder(from: Fodder, to: Fodder): void {
  if (from.length === 0) return;
  const later = to.splice(0);
  for (const element of from.splice(0)) to.push(element);
  for (let index = 0; index < later.length; index++) {
    if (index === 0) appendFodder(to, later[0]);
    else to.push(later[index]);
  }
}

/** Appends so that no `LineEnd` follows another break, and a `Paragraph` always starts its line. */
export function appendFodder(fodder: Fodder, element: FodderElement): void {
  const atLineStart = endsInLineBreak(fodder);
  if (element.kind === 'LineEnd' && atLineStart) {
    if (element.comment.length > 0) {
      fodder.push({ ...element, kind: 'Paragraph' });
    } else {
      const last = fodder[fodder.length - 1];
      last.indent = element.indent;
      last.blanks += element.blanks;
    }
    return;
  }
  if (element.kind === 'Paragraph' && !atLineStart) {
    fodder.push({ kind: 'LineEnd', blanks: 0, indent: element.indent, comment: [] });
  }
  fodder.push(element);
}

/** Reads the gap between two tokens, which the lexer has already found to be only space and whole comments. */
export function readFodder(text: string, start: number, end: number): Fodder {
  // Nearly every gap is a few spaces, or one line break and an indentation.
  const breaksLine = start < end && text.charCodeAt(start) === 10;
  for (let at = breaksLine ? start + 1 : start; at < end; at++) {
    if (text.charCodeAt(at) !== 32) return readAnyFodder(text, start, end);
  }
  return breaksLine && end < text.length ? [{ kind: 'LineEnd', blanks: 0, indent: end - start - 1, comment: [] }] : [];
}

function readAnyFodder(text: string, start: number, end: number): Fodder {
  const fodder: Fodder = [];
  let at = start;
  let breaks = 0;
  let indent = 0;
  const skipSpace = (): void => {
    for (breaks = 0, indent = 0; at < end; at++) {
      const character = text[at];
      if (character === '\n') {
        breaks++;
        indent = 0;
      } else if (character === ' ') indent++;
      else if (character === '\t') indent += 8;
      else if (character !== '\r') break;
    }
  };
  const element = (kind: FodderElement['kind'], comment: string[]): FodderElement => ({
    kind,
    blanks: Math.max(0, breaks - 1),
    indent,
    comment,
  });

  skipSpace();
  if (breaks > 0 && at < text.length) fodder.push(element('LineEnd', []));
  for (let startsLine = start === contentStart(text) || breaks > 0; at < end; startsLine = breaks > 0) {
    const commentStart = at;
    const isBlock = text.startsWith('/*', at);
    const found = isBlock ? text.indexOf('*/', at + 2) + 2 : text.indexOf('\n', at);
    at = found < 0 ? end : found;
    const comment = text.slice(commentStart, at);
    skipSpace();
    if (!isBlock) {
      fodder.push(element(startsLine ? 'Paragraph' : 'LineEnd', [trimLineEnd(comment)]));
    } else if (comment.includes('\n')) {
      // What shared the comment's last line moves to a line of its own.
      if (breaks === 0) indent = 0;
      appendFodder(fodder, element('Paragraph', commentLines(text, commentStart, comment)));
    } else {
      fodder.push({ kind: 'Interstitial', blanks: 0, indent: 0, comment: [comment] });
      if (breaks > 0) fodder.push(element('LineEnd', []));
    }
  }
  return fodder;
}

const isSpace = (character: string): boolean => character === ' ' || character === '\t' || character === '\r';

function trimLineEnd(line: string): string {
  let end = line.length;
  while (end > 0 && isSpace(line[end - 1])) end--;
  return line.slice(0, end);
}

/** The lines of a block comment, less the margin at which it starts. The margin counts bytes, as columns do. */
function commentLines(text: string, start: number, comment: string): string[] {
  const margin = utf8Length(text.slice(text.lastIndexOf('\n', start) + 1 || contentStart(text), start));
  return comment.split('\n').map((line) => {
    let cut = 0;
    while (cut < margin && isSpace(line[cut])) cut++;
    return trimLineEnd(line.slice(cut));
  });
}
