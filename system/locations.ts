import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { absolutePath } from './caller.ts';
import { readlinkSync, realpathSync } from './files.ts';

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '' && way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Where `name` is, seen from the folder of `path`. Unlike `join` it leaves `link/..` for the system to follow. */
export function beside(path: string, name: string): string {
  if (isAbsolute(name)) return name;
  // Windows itself takes `..` by the letter.
  return sep === '/' ? `${dirname(path)}/${name}` : join(dirname(path), name);
}

/** Where a path leads once all links are followed, even if nothing is there yet. */
export function realLocation(path: string, linksLeft = 40): string {
  try {
    return realpathSync(path);
  } catch {
    if (dirname(path) === path || linksLeft === 0) return absolutePath(path);
  }
  const place = join(realLocation(dirname(path), linksLeft), basename(path));
  try {
    return realLocation(beside(place, readlinkSync(path)), linksLeft - 1);
  } catch {
    return place;
  }
}
