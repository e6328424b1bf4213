// A VM that lasts from request to request, and is kept true by the digests of each request's inputs.

import { basename, resolve } from 'node:path';
import type { ImportResult } from '../../api/index.ts';
import { FileImporter } from '../../api/node/file-importer.ts';
import { VM, type VMOptions } from '../../api/node/vm.ts';

/** By absolute path. The digest of a file may be unknown. */
export type Digests = ReadonlyMap<string, string | undefined>;

export class WarmVM {
  private readonly vm: VM;
  private digests: Digests = new Map();
  /** The absolute path of each file that the VM holds, by the name under which it does. */
  private readonly held = new Map<string, string>();

  constructor({ libraryPaths, ...options }: VMOptions) {
    const files = new FileImporter(libraryPaths);
    const load = (from: string, path: string): ImportResult => {
      const result = files.import(from, path);
      if (!this.held.has(result.foundAt)) this.held.set(result.foundAt, resolve(result.foundAt));
      return result;
    };
    this.vm = new VM({ ...options, importer: { import: load } });
  }

  /** Only files that the VM holds are named to it, since any other would make it forget everything. */
  updatedFor(digests: Digests): VM {
    const before = this.digests;
    // A new input may stand in front of a file of the same name.
    const arrivals = new Set([...digests.keys()].filter((path) => !before.has(path)).map((path) => basename(path)));
    const isStale = (path: string): boolean =>
      !digests.get(path) || digests.get(path) !== before.get(path) || arrivals.has(basename(path));
    const stale = [...this.held].filter(([, path]) => isStale(path)).map(([name]) => name);
    for (const name of stale) this.held.delete(name);
    this.digests = digests;
    return stale.length > 0 ? this.vm.invalidate(stale) : this.vm;
  }
}
