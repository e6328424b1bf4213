// Tells when what a path leads to may have changed. The system watches folders, not paths: a watch follows its folder
// when that is moved, and knows nothing of the links on the way. So each path is walked as the system would walk it,
// and every folder that is passed is watched for the name that is looked up in it.

import { type FSWatcher, lstatSync, readlinkSync, watch } from 'node:fs';
import { dirname, isAbsolute, parse, resolve, sep } from 'node:path';
import { foldName } from './spellings.ts';
import { codeOf } from './system-error.ts';
import { under } from './tidy-paths.ts';

const MOST_LINKS = 40;
/** The folder has just gone, which the one above it reports, or it may be passed and not read. */
const HARMLESS = ['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM'];

export interface Interests {
  /** An event for one of these paths is reported as urgent. */
  readonly urgent: readonly string[];
  readonly others: readonly string[];
  /** Any name that comes or goes in one of these is reported. */
  readonly folders: readonly string[];
}

interface Folder {
  /** Whether each is urgent, by its folded name. */
  readonly names: Map<string, boolean>;
  wantsAll: boolean;
}

export class PathWatcher {
  private readonly onEvent: (isUrgent: boolean) => void;
  /** Both by real path. */
  private folders = new Map<string, Folder>();
  private readonly watchers = new Map<string, FSWatcher>();
  /** Where something has come or gone, so that a watch at or below it may be on another folder by now. */
  private readonly moved = new Set<string>();

  constructor(onEvent: (isUrgent: boolean) => void) {
    this.onEvent = onEvent;
  }

  /** Replaces the earlier interests, and says whether anything is watched that was not. Throws if the system has no room. */
  watch(interests: Interests): boolean {
    const before = this.folders;
    this.folders = foldersPassed(interests);
    for (const path of this.watchers.keys()) if (!this.folders.has(path) || this.mayHaveMoved(path)) this.unwatch(path);
    let isWider = false;
    for (const [path, { names }] of this.folders) {
      const known = before.get(path)?.names;
      isWider ||= known === undefined || [...names].some(([name, isUrgent]) => isUrgent && !known.get(name));
      if (!this.watchers.has(path) && this.start(path)) isWider = true;
    }
    this.moved.clear();
    return isWider;
  }

  close(): void {
    for (const path of this.watchers.keys()) this.unwatch(path);
  }

  private start(path: string): boolean {
    try {
      const watcher = watch(path, (kind, name) => this.notice(path, kind, name));
      this.watchers.set(
        path,
        watcher.on('error', () => this.notice(path, 'rename', null)),
      );
      return true;
    } catch (error) {
      if (!HARMLESS.includes(codeOf(error) ?? '')) throw error;
      return false;
    }
  }

  private unwatch(path: string): void {
    this.watchers.get(path)?.close();
    this.watchers.delete(path);
  }

  private notice(path: string, kind: string, name: string | null): void {
    const folder = this.folders.get(path);
    const isUrgent = name === null || folder?.names.get(foldName(name));
    if (isUrgent === undefined && !(folder?.wantsAll && kind === 'rename')) return;
    const subject = name === null ? path : under(path, name);
    if (kind === 'rename') this.moved.add(subject);
    // Some systems report whatever is written in a folder as a change of the folder.
    else if (name !== null && this.folders.has(subject)) return;
    this.onEvent(isUrgent === true);
  }

  private mayHaveMoved(path: string): boolean {
    return (
      this.moved.size > 0 && (this.moved.has(path) || (dirname(path) !== path && this.mayHaveMoved(dirname(path))))
    );
  }
}

function foldersPassed({ urgent, others, folders: searched }: Interests): Map<string, Folder> {
  const folders = new Map<string, Folder>();
  const folderAt = (path: string): Folder => {
    if (!folders.has(path)) folders.set(path, { names: new Map(), wantsAll: false });
    return folders.get(path) as Folder;
  };
  /** The real folder that a name in a real folder leads to, or null. */
  const steps = new Map<string, string | null>();
  const walk = (start: string, path: string, isUrgent: boolean, links: number): string | null => {
    const { root } = parse(path);
    let here: string | null = isAbsolute(path) ? resolve(root) : start;
    for (const name of path.slice(root.length).split(sep === '/' ? '/' : /[/\\]/)) {
      if (here === null) break;
      if (name === '..') here = dirname(here);
      else if (name !== '' && name !== '.') here = step(here, name, isUrgent, links);
    }
    return here;
  };
  const step = (folder: string, name: string, isUrgent: boolean, links: number): string | null => {
    const path = under(folder, name);
    if (steps.has(path)) return steps.get(path) as string | null;
    const { names } = folderAt(folder);
    if (!names.get(foldName(name))) names.set(foldName(name), isUrgent);
    let next: string | null = null;
    try {
      const stats = lstatSync(path, { throwIfNoEntry: false });
      if (stats?.isDirectory()) next = path;
      else if (stats?.isSymbolicLink() && links < MOST_LINKS)
        next = walk(folder, readlinkSync(path), isUrgent, links + 1);
    } catch {
      // The way ends here.
    }
    steps.set(path, next);
    return next;
  };
  const here = process.cwd();
  // The urgent ones first, since each step is taken only once.
  for (const path of urgent) walk(here, path, true, 0);
  for (const path of others) walk(here, path, false, 0);
  for (const path of searched) {
    const real = walk(here, path, false, 0);
    if (real !== null) folderAt(real).wantsAll = true;
  }
  return folders;
}
