// Where code caches are kept: beside the bundles, or if those are read-only, in the user's own cache folder. A cache is
// code, so it is never taken from a place that someone could write who could not as well change the bundles.

import {
  accessSync,
  closeSync,
  constants,
  fstatSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  type Stats,
  writeFileSync,
} from 'node:fs';
import { isAbsolute } from 'node:path';

/** For each bundle. Each build of Node, and each set of V8's flags, needs a cache of its own. */
const MOST_CACHES = 12;

export class CacheFolder {
  private readonly bundles: string;
  /** The folder to write to. A sandbox may have none. */
  private readonly path: string | undefined;

  constructor(bundles: string) {
    this.bundles = bundles;
    this.path = isWritable(bundles) ? bundles : userFolder();
  }

  /** A read-only install may have caches too, left by whoever could write it. */
  read(name: string): Buffer | undefined {
    const own = this.path === undefined || this.path === this.bundles ? undefined : readPrivate(this.path, name);
    try {
      return own ?? readFileSync(`${this.bundles}/${name}`);
    } catch {
      return undefined;
    }
  }

  /** Makes the folder if need be, and tells whether `write` has a chance. */
  prepare(): boolean {
    if (this.path === undefined) return false;
    if (this.path === this.bundles) return true;
    mkdirSync(this.path, { recursive: true, mode: 0o700 });
    return isPrivate(lstatSync(this.path)) && isWritable(this.path);
  }

  /** In one step, so that processes need no locks. Those in sandboxes may all have the same number. */
  write(name: string, contents: Buffer): void {
    const temporary = `${this.path}/${name}.${Math.random().toString(36).slice(2)}`;
    try {
      writeFileSync(temporary, contents, { flag: 'wx', mode: 0o644 });
      renameSync(temporary, `${this.path}/${name}`);
    } catch (error) {
      rmSync(temporary, { force: true });
      throw error;
    }
    this.removeOldest(name.slice(0, name.indexOf('.cjs.') + '.cjs.'.length));
  }

  private removeOldest(prefix: string): void {
    const caches = readdirSync(this.path as string)
      .filter((name) => name.startsWith(prefix))
      .map((name) => `${this.path}/${name}`)
      .map((path) => ({ path, written: lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
      .sort((a, b) => b.written - a.written);
    for (const { path } of caches.slice(MOST_CACHES)) rmSync(path, { force: true });
  }
}

/** Not BYTESONNET_CACHE, which holds only data, and so may be shared. */
function userFolder(): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const root = [XDG_CACHE_HOME, LOCALAPPDATA, HOME && `${HOME}/.cache`].find((path) => path && isAbsolute(path));
  return root && `${root}/bytesonnet/code`;
}

/** The open file is checked as well, since the folder could be swapped for another after its own check. */
function readPrivate(folder: string, name: string): Buffer | undefined {
  try {
    if (!isPrivate(lstatSync(folder))) return undefined;
    const descriptor = openSync(`${folder}/${name}`, 'r');
    try {
      return isPrivate(fstatSync(descriptor)) ? readFileSync(descriptor) : undefined;
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return undefined;
  }
}

/** Windows shows neither owner nor mode; there a user's own folders are closed to others from the start. */
function isPrivate({ uid, mode }: Stats): boolean {
  return process.geteuid === undefined || (uid === process.geteuid() && (mode & 0o022) === 0);
}

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
