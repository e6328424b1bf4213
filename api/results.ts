// From a program's value to what the caller asked for.

import { type DocumentOptions, DocumentWriter } from '../vm/output/documents.ts';
import { fail } from '../vm/values/failure.ts';
import { decodeValidUtf8 } from '../vm/values/utf8.ts';
import type { Value } from '../vm/values/values.ts';
import type { EvaluateOptions, VMOptions } from './options.ts';

export { recycleChunks } from '../vm/output/byte-writer.ts';

const loadGoYaml = (): typeof import('./go-yaml/writer.ts') => require('./go-yaml/writer.ts');

/** What becomes of a program's value. */
export interface Outcome<Result> {
  /** Returns the work on the value, which is attempted again after a suspension. */
  consumer(value: Value): () => void;
  result(): Result;
}

export function documentsOf(
  settings: VMOptions,
  { as = 'text', chunked, notation }: EvaluateOptions,
): Outcome<unknown> {
  const isData = as === 'value';
  const { format = 'json', stringOutput } = notation ?? settings;
  const options: DocumentOptions = {
    stringOutput: !isData && stringOutput === true,
    trailingNewline: settings.trailingNewline !== false,
    format: isData ? 'json' : format,
    yamlWriter: format === 'yaml' && settings.yamlStyle === 'go-yaml' ? loadGoYaml().GoYamlWriter : undefined,
    preserveOrder: settings.preserveOrder === true,
  };
  const limit = settings.limits?.maxOutputBytes ?? Number.POSITIVE_INFINITY;
  const documents: [name: string, chunks: Uint8Array[]][] = [];
  let size = 0;
  return {
    consumer(value) {
      const writer = new DocumentWriter(value, isData ? 'text' : as, options, (name) => {
        const chunks: Uint8Array[] = [];
        documents.push([name, chunks]);
        return (chunk) => {
          size += chunk.length;
          if (size > limit) fail(`The output is larger than the limit of ${limit} bytes.`);
          chunks.push(chunk);
        };
      });
      return () => writer.write();
    },
    result() {
      if (isData) return JSON.parse(textOf(documents[0][1]));
      const texts = documents.map(([, chunks]) => (chunked ? chunks : textOf(chunks)));
      if (as === 'multi') return new Map(documents.map(([name], index) => [name, texts[index]]));
      return as === 'stream' ? texts : texts[0];
    },
  };
}

function textOf(chunks: readonly Uint8Array[]): string {
  try {
    return chunks.map(decodeValidUtf8).join('');
  } catch {
    return fail('The output is longer than a JavaScript string can be: ask for it with `chunked: true`.');
  }
}
