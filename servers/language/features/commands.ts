// The `jsonnet.eval*` commands. Each takes a file's path first, and gives JSON text.

import { resolve } from 'node:path';
import type { Position } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { expressionAt, manifest, mentionAt } from '../../../api/inspection/index.ts';
import { UsageError } from '../../../system/system-error.ts';
import type { Context } from '../context.ts';
import { ask } from '../values.ts';

export function executeCommand(context: Context, command: string, [file, detail]: readonly unknown[]): string {
  if (typeof file !== 'string') throw new UsageError(`${command} needs the path of a file as its first argument.`);
  const path = file.startsWith('file:') ? URI.parse(file).fsPath : resolve(file);
  switch (command) {
    case 'jsonnet.evalFile':
      return context.evaluate(path, (vm) => vm.evaluateFile(path));
    case 'jsonnet.evalExpression':
      if (typeof detail === 'string') return evaluateExpression(context, path, detail.trim());
      throw new UsageError(`${command} needs an expression as its second argument.`);
    case 'jsonnet.evalItem':
      if (isPosition(detail)) return evaluateItem(context, path, detail);
      throw new UsageError(`${command} needs a position as its second argument.`);
    default:
      throw new UsageError(`There is no command ${command}.`);
  }
}

function isPosition(value: unknown): value is Position {
  return Number.isInteger((value as Position)?.line) && Number.isInteger((value as Position).character);
}

/** The expression goes on from the file's value, as in `spec.containers[0]`. */
function evaluateExpression(context: Context, path: string, expression: string): string {
  const file = `local file = import ${JSON.stringify(path)}; (if std.isFunction(file) then file() else file)`;
  const snippet = `${file}${/^\w/.test(expression) ? '.' : ''}\n${expression}`;
  return context.evaluate(path, (vm) => vm.evaluateSnippet(snippet, { name: '<expression>' }));
}

function evaluateItem(context: Context, path: string, position: Position): string {
  const document = context.documents.read(path);
  const cursor = document.cursorAt(position);
  const mention = mentionAt(document.syntax, cursor);
  const subject = mention?.kind === 'field' ? mention.owner : mention && 'value' in mention ? mention.value : null;
  const question = manifest(mention?.kind === 'field' ? mention.name : null);
  const [json] = ask(
    context,
    { document, subject: subject ?? expressionAt(document.syntax, cursor) },
    question,
    'first',
  );
  if (json === undefined)
    throw new UsageError(`What is at ${path}:${position.line + 1} has no value that JSON can show.`);
  return context.evaluate(path, (vm) => vm.evaluateSnippet(json));
}
