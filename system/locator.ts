import { lstatSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { realLocation } from './locations.ts';
import { under } from './tidy-paths.ts';

/** As `realLocation`, for many tidy paths that share folders and may not exist: one system call for each. */
export class Locator {
  private readonly folders = new Map<string, string>();

  locate(path: string): string {
    const parent = dirname(path);
    const name = basename(path);
    if (parent === path || name === '..' || isLink(path)) return realLocation(path);
    if (!this.folders.has(parent)) this.folders.set(parent, this.locate(parent));
    return under(this.folders.get(parent) as string, name);
  }
}

export function isLink(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() === true;
  } catch {
    return false;
  }
}
