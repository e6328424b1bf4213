// `$import` takes the same way as Jsonnet's `import`, so limits, caches and lists of dependencies all see it.

import { type Assembly, assemble } from '../../../compiler/dialects/cjson/imports.ts';
import type { Document, Import } from '../../../compiler/dialects/document.ts';
import { Fault } from '../../../compiler/dialects/fault.ts';
import { parseDocument } from '../../../compiler/dialects/parser.ts';
import type { Source } from '../../../compiler/source.ts';
import { Failure } from '../../values/failure.ts';
import type { ImportedFile } from '../imported-file.ts';
import type { Imports } from '../imports.ts';

/** Reading starts again after each wait for an import, and entries share files: each text is parsed once. */
const documents = new WeakMap<ImportedFile | Source, Document>();

/** Parses a document and all that it imports. One `Imports` must always come with the same `keepsLayout`. */
export function readCjson(imports: Imports, source: Source, keepsLayout: boolean): Assembly {
  const parsed = (origin: ImportedFile | Source): Document => {
    let document = documents.get(origin);
    if (document === undefined) {
      document = parseDocument('foundAt' in origin ? origin.source() : origin, { isCjson: true, keepsLayout });
      documents.set(origin, document);
    }
    return document;
  };
  return assemble(parsed(source), (part) => parsed(load(imports, part)));
}

function load(imports: Imports, part: Import): ImportedFile {
  try {
    return imports.load(part.source.path, part.file);
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    throw new Failure(new Fault(part, thrown.message).toError().message, thrown.cause);
  }
}
