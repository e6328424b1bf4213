// What hover, signature help and completion all say of a name.

import {
  aliasedField,
  type Description,
  describeField,
  describeValue,
  isStandardLibrary,
  leadingComment,
  type Mention,
  type Parameter,
  standardEntry,
} from '../../../api/inspection/index.ts';
import type { Context } from '../context.ts';
import type { Document } from '../documents.ts';
import { ask, infer, type Target } from '../values.ts';

const UNKNOWN: Description = { brief: null, parameters: null, documentation: '', places: [] };

export const parameterList = (parameters: readonly Parameter[]): string =>
  `(${parameters.map(({ label }) => label).join(', ')})`;

export function describeMention(context: Context, document: Document, mention: Mention): Description | null {
  const { syntax } = document;
  if (mention.kind === 'field') return describeMember(context, { document, subject: mention.owner }, mention.name);
  if (mention.kind === 'argument') return null;
  if (isStandardLibrary(syntax, mention.value)) return { ...UNKNOWN, documentation: 'The standard library.' };
  const [value] = ask(context, { document, subject: mention.value }, describeValue, 'first');
  if (mention.kind !== 'variable' || mention.declaration === 0) return value ?? null;
  const { declaration } = mention;
  const written = value ?? { ...UNKNOWN, parameters: syntax.parameters(declaration) };
  const described = withComment(context, {
    ...written,
    places: [document.place(syntax.nameSpan(declaration)), ...written.places],
  });
  if (described.documentation !== '') return described;
  // `local new = lib.dashboard.new` is documented where that field is.
  const field = aliasedField(syntax, declaration);
  const aliased = field && describeMention(context, document, field);
  return { ...described, documentation: aliased?.documentation ?? '' };
}

export function describeMember(context: Context, owner: Target, name: string): Description | null {
  const entry = isStandardLibrary(owner.document.syntax, owner.subject) ? standardEntry(name) : undefined;
  if (entry !== undefined) return { ...UNKNOWN, ...entry };
  const [found] = ask(context, owner, describeField(name), 'first');
  if (found !== undefined) return withComment(context, found);
  const places = infer(context, owner).flatMap((field) => (field.name === name ? field.place : []));
  return places.length === 0 ? null : withComment(context, { ...UNKNOWN, places });
}

/** Without docsonnet, the first comment above any of its definitions will do. */
function withComment(context: Context, description: Description): Description {
  let { documentation } = description;
  for (const place of description.places) {
    const { text, span } = context.documents.asWritten(place);
    documentation ||= leadingComment(text, span.start);
  }
  return { ...description, documentation };
}

export function markdownOf(name: string, { brief, parameters, documentation }: Description): string {
  const code = name + (parameters !== null ? parameterList(parameters) : brief === null ? '' : `: ${brief}`);
  return `\`\`\`jsonnet\n${code}\n\`\`\`${documentation === '' ? '' : `\n\n${documentation}`}`;
}
