import type { DocumentSymbol, SymbolKind } from 'vscode-languageserver';
import { type OutlineItem, outlineOf } from '../../../api/inspection/index.ts';
import type { Document } from '../documents.ts';
import { parameterList } from './description.ts';

/** The protocol's numbers. */
const KINDS = { method: 6, field: 8, function: 12, variable: 13 } satisfies Record<string, SymbolKind>;

export function outline(document: Document): DocumentSymbol[] {
  const symbolOf = ({ name, isField, parameters, span, nameSpan, children }: OutlineItem): DocumentSymbol => ({
    name,
    kind: isField ? (parameters ? KINDS.method : KINDS.field) : parameters ? KINDS.function : KINDS.variable,
    detail: parameters === null ? undefined : parameterList(parameters),
    range: document.rangeInSyntax(span),
    selectionRange: document.rangeInSyntax(nameSpan),
    children: children.map(symbolOf),
  });
  return outlineOf(document.syntax).map(symbolOf);
}
