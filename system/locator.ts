import { lstatSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import { realLocation } from './locations.ts';
import { Spellings } from './spellings.ts';
import { under } from './tidy-paths.ts';

/**
 * As `realLocation`, for many tidy paths that share folders and may not exist: one system call for each. Two paths get
 * the same answer if they mean the same file, however they are spelt.
 */
export class Locator {
  private readonly folders = new Map<string, string>();
  private readonly realFolders = new Map<string, string>();
  private readonly spellings: Spellings;

  /** See `Spellings`. */
  constructor(mayProbe = false) {
    this.spellings = new Spellings(mayProbe);
  }

  locate(path: string): string {
    const parent = dirname(path);
    const name = basename(path);
    if (parent === path || name === '..' || name === '.' || isLink(path)) return this.respell(realLocation(path));
    if (!this.folders.has(parent)) this.folders.set(parent, this.locate(parent));
    return this.within(this.folders.get(parent) as string, name);
  }

  /** As `locate`, for an absolute path that is known to have no link in it. */
  respell(real: string): string {
    const parent = dirname(real);
    if (parent === real) return real;
    if (!this.realFolders.has(parent)) this.realFolders.set(parent, this.respell(parent));
    return this.within(this.realFolders.get(parent) as string, basename(real));
  }

  private within(folder: string, name: string): string {
    return under(folder, this.spellings.first(folder, name));
  }
}

/** The folders above a location and below `root`, from the innermost. */
export function foldersBetween(root: string, location: string): string[] {
  const folders: string[] = [];
  for (let end = location.lastIndexOf(sep); end > root.length; end = location.lastIndexOf(sep, end - 1)) {
    folders.push(location.slice(0, end));
  }
  return folders;
}

export function isLink(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() === true;
  } catch {
    return false;
  }
}
