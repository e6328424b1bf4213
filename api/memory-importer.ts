import type { Importer, ImportResult } from '../vm/session/importer.ts';

type Contents = string | Uint8Array;

/**
 * Serves files from memory. A path is looked for beside the importing file, and then as it is written. The table is not
 * copied: after changing it, call the VM's `invalidate`.
 */
export class MemoryImporter implements Importer {
  private readonly files: Readonly<Record<string, Contents>> | ReadonlyMap<string, Contents>;

  constructor(files: Readonly<Record<string, Contents>> | ReadonlyMap<string, Contents>) {
    this.files = files;
  }

  import(from: string, path: string): ImportResult {
    const { files } = this;
    const beside = path.startsWith('/') ? path : from.slice(0, from.lastIndexOf('/') + 1) + path;
    for (const foundAt of [tidy(beside), beside, path, tidy(path)]) {
      const contents = isMap(files) ? files.get(foundAt) : Object.hasOwn(files, foundAt) ? files[foundAt] : undefined;
      if (contents !== undefined) return { contents, foundAt };
    }
    throw new Error(`import not available ${path}`);
  }
}

function isMap(files: object): files is ReadonlyMap<string, Contents> {
  return files instanceof Map;
}

/** Resolves `.` and `..`. */
function tidy(path: string): string {
  const parts: string[] = [];
  for (const part of path.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.') parts.push(part);
  }
  return parts.join('/');
}
