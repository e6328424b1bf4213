// The parser's errors, in go-jsonnet's words.

import { formatLocation } from '../source.ts';
import { type StaticError, staticError } from '../static-error.ts';
import { type EscapeFault, resolveEscapes } from './escapes.ts';
import { source } from './input.ts';
import { advance, describeCurrent, token, tokenContent, tokenEnd, tokenStart } from './lexer.ts';
import { describeKind, Token } from './tokens.ts';
import { findUnclosedBracket } from './unclosed.ts';

export function wrongEscape(): StaticError {
  const { reason } = resolveEscapes(tokenContent()) as EscapeFault;
  // go-jsonnet states the location twice.
  return errorHere(`${formatLocation(source.locate(tokenStart, tokenEnd))} ${reason}`);
}

export function missingComma(what: string): StaticError {
  return errorHere(`Expected a comma before next ${what}, got ${describeCurrent()}`);
}

export function unexpected(wanted: Token, context = ''): StaticError {
  return errorHere(`Expected token ${describeKind(wanted)} but got ${describeCurrent()}${context}`);
}

export function errorHere(reason: string): StaticError {
  return error(tokenStart, tokenEnd, reason);
}

export function error(start: number, end: number, reason: string): StaticError {
  // go-jsonnet lexes a whole file before it parses, so a lexical error further on comes first.
  while (token !== Token.End) advance();
  const fault = staticError(source, start, end, reason);
  const bracket = findUnclosedBracket(start);
  if (bracket !== undefined) {
    const location = source.locate(bracket, bracket + 1);
    fault.unclosed = { location, excerpt: source.line(location.begin.line) };
  }
  return fault;
}
