import { readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { Importer, ImportResult } from '../../vm/imports.ts';
import { reasonOf } from './system-error.ts';

/** Looks beside the importing file, then in the library paths from last to first, as `-J` does. */
export class FileImporter implements Importer {
  private readonly libraryPaths: readonly string[];

  constructor(libraryPaths: readonly string[] = []) {
    this.libraryPaths = [...libraryPaths].reverse();
  }

  import(from: string, path: string): ImportResult {
    const folders = isAbsolute(path) ? [''] : [dirname(from), ...this.libraryPaths];
    for (const folder of folders) {
      const foundAt = isAbsolute(path) ? path : join(folder, path, '.');
      // Joining nothing to nothing names no file, not the working directory.
      if (path === '' && folder === '.') continue;
      try {
        if (statSync(foundAt, { throwIfNoEntry: false }) !== undefined)
          return { contents: readFileSync(foundAt), foundAt };
      } catch (cause) {
        throw new Error(
          `${(cause as NodeJS.ErrnoException).syscall === 'read' ? 'read' : 'open'} ${foundAt}: ${reasonOf(cause)}`,
          { cause },
        );
      }
    }
    throw new Error(`couldn't open import ${JSON.stringify(path)}: no match locally or in the Jsonnet library paths`);
  }
}
