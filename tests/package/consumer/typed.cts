// Checked with no types but the package's own: as CommonJS, as an ES module, and as a bundler sees it for a browser.

import {
  formatError,
  type Importer,
  type JsonValue,
  type Location,
  MemoryImporter,
  RuntimeError,
  type StackFrame,
  StaticError,
  VM,
  type VMOptions,
} from 'bytesonnet';
import { defaultOptions, format, formatNode } from 'bytesonnet/format';
import { type Finding, lint } from 'bytesonnet/lint';
import { build } from 'bytesonnet/structured-json';
import { type Node, parse } from 'bytesonnet/syntax';
import { parseYamlStream } from 'bytesonnet/yaml';

const memory = new MemoryImporter({ 'a.libsonnet': '1' });
const importer: Importer = { import: async (from, path) => memory.import(from, path) };
const options: VMOptions = { importer, limits: { timeoutMs: 500 }, onTrace: (line) => line.length };
const vm: VM = new VM(options).extVar('a', 'b').nativeFunction('double', ['n'], (n: number) => n * 2);
const node: Node = parse('1');

export const text: string = vm.evaluateFile('a.libsonnet');
export const data: JsonValue = vm.tlaNode('t', node).evaluate(node, { as: 'value' });
export const files: Map<string, string> = vm.evaluateSnippet('{}', { as: 'multi' });
export const chunks: Uint8Array[][] = vm.evaluateSnippet('[]', { as: 'stream', chunked: true });
export const later: Promise<string[]> = vm.evaluateSnippetAsync('[]', { as: 'stream', name: 'list' });
export const formatted: string[] = [format('1', defaultOptions), formatNode(node)];
export const findings: Finding[] = lint('1', { importer });
export const documents: JsonValue[] = parseYamlStream('1');
export const built: object = build({});
export const operator: string | null = node.kind === 'Binary' ? node.operator : null;

export function describe(error: unknown): Location | readonly StackFrame[] | string {
  if (error instanceof StaticError) return error.location;
  return error instanceof RuntimeError ? error.frames : formatError(error, { color: true });
}

// @ts-expect-error: the result follows `as`
export const wrong: string = vm.evaluateSnippet('[]', { as: 'stream' });
// @ts-expect-error: there is no such form
vm.evaluateSnippet('1', { as: 'json' });
// @ts-expect-error: a string is wanted
vm.extVar('n', 1);
// @ts-expect-error: internals are not declared
vm.release([]);
