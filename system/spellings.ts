// Windows and macOS take `App` and `app` for one name, as a rule, and Linux does not, as a rule. It is a matter of
// the file system, or even of the folder, so that is asked, in the rare case that two names are alike.

import { existsSync, lstatSync, readdirSync, unlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Equal for any two names that some file system takes for one: by case, by Unicode form, or by a last dot or space. */
export function foldName(name: string): string {
  if (!/[^ -~]|[. ]$/.test(name)) return name.toLowerCase();
  return name
    .normalize('NFD')
    .toLowerCase()
    .toUpperCase()
    .toLowerCase()
    .replace(/[. ]+$/, '');
}

export class Spellings {
  /** By folder, and then by folded name. */
  private readonly known = new Map<string, Map<string, string[]>>();
  private readonly listings = new Map<string, Set<string>>();
  private readonly mayProbe: boolean;

  /** Two names of which neither exists count as different, unless a hidden file may be made for a moment. */
  constructor(mayProbe: boolean) {
    this.mayProbe = mayProbe;
  }

  /** Of the names that mean the same file in this folder, the first that was asked about. */
  first(folder: string, name: string): string {
    const names = this.known.get(folder) ?? new Map<string, string[]>();
    if (names.size === 0) this.known.set(folder, names);
    const key = foldName(name);
    const alike = names.get(key);
    if (alike === undefined) names.set(key, [name]);
    else if (!alike.includes(name)) {
      const same = alike.find((other) => this.areOne(folder, other, name));
      if (same !== undefined) return same;
      alike.push(name);
    }
    return name;
  }

  private areOne(folder: string, first: string, second: string): boolean {
    try {
      const found = [first, second].filter((name) => lstatSync(join(folder, name), { throwIfNoEntry: false }));
      if (found.length < 2) return found.length === 0 && this.mayProbe && probe(folder, first, second);
      const listing = this.listings.get(folder) ?? new Set(readdirSync(folder));
      this.listings.set(folder, listing);
      return !(listing.has(first) && listing.has(second));
    } catch {
      // Nothing can be written there under either name.
      return false;
    }
  }
}

/** A folder that is yet to be made takes after the one that it is made in. */
function probe(folder: string, first: string, second: string): boolean {
  if (!existsSync(folder) && dirname(folder) !== folder) return probe(dirname(folder), first, second);
  const prefix = join(folder, `.${Math.random().toString(36).slice(2, 10)}-`);
  writeFileSync(prefix + first, '', { flag: 'wx' });
  try {
    return existsSync(prefix + second);
  } finally {
    unlinkSync(prefix + first);
  }
}
