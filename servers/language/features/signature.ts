import type { Position, SignatureHelp } from 'vscode-languageserver';
import { callAround, describeValue } from '../../../api/inspection/index.ts';
import type { Context } from '../context.ts';
import type { Document } from '../documents.ts';
import { ask } from '../values.ts';
import { describeMention, parameterList } from './description.ts';

export function signatureHelp(context: Context, written: Document, position: Position): SignatureHelp | null {
  const document = written.typedAt(written.offsetAt(position));
  const call = callAround(document.syntax, document.cursorAt(position));
  if (call === null) return null;
  const description =
    call.name === null
      ? ask(context, { document, subject: call.callee }, describeValue, 'first')[0]
      : describeMention(context, document, call.name);
  if (!description?.parameters) return null;
  const { parameters, documentation } = description;
  const name = call.name?.name ?? 'function';
  let start = name.length + '('.length;
  const labels = parameters.map(({ label }): { label: [number, number] } => {
    const from = start;
    start += label.length + ', '.length;
    return { label: [from, from + label.length] };
  });
  const given = call.names[call.active];
  const named = parameters.findIndex((parameter) => parameter.name === given);
  return {
    signatures: [
      {
        label: name + parameterList(parameters),
        documentation: { kind: 'markdown', value: documentation },
        parameters: labels,
      },
    ],
    activeSignature: 0,
    activeParameter: !given ? call.active : named < 0 ? parameters.length : named,
  };
}
