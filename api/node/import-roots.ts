import { dirname } from 'node:path';
import { absolutePath } from '../../system/caller.ts';
import { isInside, realLocation } from '../../system/locations.ts';
import type { Importer, ImportResult } from '../../vm/session/importer.ts';
import { isPromise } from '../../vm/session/imports.ts';
import { Failure } from '../../vm/values/failure.ts';
import { checkStrings } from '../options.ts';

/** Refuses what `importer` finds outside the roots, before it is read. */
export function confined(importer: Importer, roots: readonly string[]): Importer {
  // A later change of the working directory must not move them.
  const folders = checkStrings(roots, 'importRoots').map((root) => absolutePath(root));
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
        if (error instanceof Failure) throw error;
        throw [absolutePath(dirname(from), path), ...placesTried(error)].every(isAllowed) ? error : refusal();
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

/** Where the file importer found nothing, or could not look. */
function placesTried(error: unknown): string[] {
  const { tried = [], cause } = (error ?? {}) as { tried?: string[]; cause?: { path?: string } };
  return [tried, cause?.path].flat().filter((place) => typeof place === 'string');
}
