import { dirname, resolve } from 'node:path';
import type { Importer, ImportResult } from '../../vm/importer.ts';
import { isPromise } from '../../vm/imports.ts';
import { isInside, realLocation } from './locations.ts';

/** Refuses what `importer` finds outside the roots, before it is read. */
export function confined(importer: Importer, roots: readonly string[]): Importer {
  if (!Array.isArray(roots)) throw new TypeError('importRoots must be an array of folders.');
  const folders = [...roots];
  const isAllowed = (path: string): boolean => {
    const real = realLocation(path);
    return folders.some((folder) => isInside(realLocation(folder), real));
  };
  return {
    import(from, path) {
      const refusal = (): Error =>
        new Error(`couldn't open import ${JSON.stringify(path)}: it leads outside the import roots`);
      const accept = (result: ImportResult): ImportResult => {
        if (isAllowed(result.foundAt)) return result;
        throw refusal();
      };
      // The same refusal whether or not a file is there, so that a program cannot learn which.
      const reject = (error: unknown): never => {
        throw isAllowed(resolve(dirname(from), path)) ? error : refusal();
      };
      let result: ImportResult | Promise<ImportResult>;
      try {
        result = importer.import(from, path);
      } catch (error) {
        return reject(error);
      }
      return isPromise(result) ? result.then(accept, reject) : accept(result);
    },
  };
}
