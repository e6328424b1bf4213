// Builds again whenever something happens at a path that matters. Events only say when to look: the build itself finds
// out what has changed, so one event too many does no harm.

import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type FSWatcher, watch } from 'chokidar';
import { writeMessage } from '../../system/descriptors.ts';
import { realLocation } from '../../system/locations.ts';
import { isLink } from '../../system/locator.ts';
import { reasonOf } from '../../system/system-error.ts';
import { isGlob, loadGlobs } from './tasks.ts';

/** An editor saves in several steps, and a checkout changes many files. */
const QUIET_MS = 30;
const LONGEST_WAIT_MS = 500;

interface Survey {
  /** The folders to watch, each with what tells it from another put in its place. */
  readonly folders: Map<string, string>;
  /** The names of the files that matter, and of the folders on the way to them. */
  readonly names: Set<string>;
  /** What the globs match. */
  readonly matches: string[];
}

export async function keepBuilding(build: () => Promise<void>, paths: () => string[]): Promise<never> {
  let watcher: FSWatcher | null = null;
  let last = survey([]);
  let isDue = true;
  let events = 0;
  let wake = (): void => {};
  const onEvent = (kind: string, path: string | null): void => {
    const matters = !path || last.names.has(basename(path));
    // Any name that comes or goes may be one that a glob matches.
    if (!matters && kind !== 'rename') return;
    isDue ||= matters;
    events++;
    wake();
  };
  for (;;) {
    let seen = events;
    if (isDue) {
      isDue = false;
      await build();
    }
    const before = last;
    last = survey(paths());
    const hasMoved = `${[...last.folders].sort()}` !== `${[...before.folders].sort()}`;
    if (hasMoved) {
      await watcher?.close();
      watcher = await watchFolders(last.folders, onEvent);
    }
    // What matters only now may have changed unseen.
    if (
      hasMoved ||
      `${last.matches}` !== `${before.matches}` ||
      [...last.names].some((name) => !before.names.has(name))
    ) {
      isDue = true;
      continue;
    }
    if (events === seen) {
      await new Promise<void>((resume) => {
        wake = resume;
      });
    }
    for (let waited = 0; events !== seen && waited < LONGEST_WAIT_MS; waited += QUIET_MS) {
      seen = events;
      await sleep(QUIET_MS);
    }
  }
}

function survey(paths: readonly string[]): Survey {
  const result: Survey = { folders: new Map(), names: new Set(), matches: [] };
  const visited = new Set<string>();
  const addPath = (path: string): void => {
    result.names.add(basename(path));
    addFolder(dirname(path));
  };
  const addFolder = (folder: string): void => {
    if (visited.has(folder)) return;
    visited.add(folder);
    result.names.add(basename(folder));
    const identity = identityOf(folder);
    // Where it is missing or a link, it is the folder above that sees it come or move.
    if (identity === null) addPath(folder);
    else result.folders.set(realLocation(folder), identity);
    for (let above = folder; above !== dirname(above); above = dirname(above)) if (isLink(above)) addPath(above);
  };
  for (const path of paths) {
    if (isGlob(path)) {
      for (const folder of loadGlobs().foldersSearched(path)) addFolder(resolve(folder));
      result.matches.push(`${loadGlobs().filesMatching(path)}`);
    }
    addPath(resolve(path));
    if (isLink(path)) addPath(realLocation(path));
  }
  return result;
}

function identityOf(folder: string): string | null {
  try {
    const stats = statSync(folder, { throwIfNoEntry: false });
    return stats?.isDirectory() ? `${stats.ino} ${stats.birthtimeMs}` : null;
  } catch {
    return null;
  }
}

/** A folder's raw events cover the files in it, even an edit that keeps size and time, which chokidar would not report. */
function watchFolders(folders: Survey['folders'], onEvent: (kind: string, path: string) => void): Promise<FSWatcher> {
  const watcher = watch([...folders.keys()], {
    depth: 0,
    ignoreInitial: true,
    ignored: (path) => !folders.has(resolve(path)),
  });
  watcher
    .on('raw', onEvent)
    .on('error', (error) => writeMessage(`WARNING: changes may be missed: ${reasonOf(error)}\n`));
  return new Promise((ready) => watcher.once('ready', () => ready(watcher)));
}
