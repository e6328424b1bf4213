import { readlinkSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '' && way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Where a path leads once all links are followed, even if nothing is there yet. */
export function realLocation(path: string, linksLeft = 40): string {
  try {
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path || linksLeft === 0) return resolve(path);
  }
  const folder = realLocation(dirname(path), linksLeft);
  try {
    return realLocation(resolve(folder, readlinkSync(path)), linksLeft - 1);
  } catch {
    return join(folder, relative(dirname(path), path));
  }
}
