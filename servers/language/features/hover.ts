import type { Hover, Position } from 'vscode-languageserver';
import { isStandardLibrary, mentionAt } from '../../../api/inspection/index.ts';
import type { Context } from '../context.ts';
import type { Document } from '../documents.ts';
import { describeMention, markdownOf } from './description.ts';

export function hover(context: Context, document: Document, position: Position): Hover | null {
  const mention = mentionAt(document.syntax, document.cursorAt(position));
  if (mention === null) return null;
  const range = document.rangeInSyntax(mention.span);
  if (mention.kind === 'import') {
    const found = context.resolveImport(document.path, mention.name);
    return found === null ? null : { range, contents: { kind: 'plaintext', value: found } };
  }
  const description = describeMention(context, document, mention);
  if (description === null) return null;
  const isStandard = mention.kind === 'field' && isStandardLibrary(document.syntax, mention.owner);
  const value = markdownOf(isStandard ? `std.${mention.name}` : mention.name, description);
  return { range, contents: { kind: 'markdown', value } };
}
