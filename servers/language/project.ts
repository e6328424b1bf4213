// How a file is evaluated with no set-up: where jsonnet-bundler and Tanka would have its imports looked for.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isInside } from '../../system/locations.ts';
import type { Settings, Variable } from '../../workspace/settings.ts';
import type { ServerSettings } from './settings.ts';

const ROOT_MARKERS = ['jsonnetfile.json', 'tkrc.yaml'];
const TANKA_VARIABLE = 'tanka.dev/environment';

export function settingsFor(path: string, server: ServerSettings): Settings {
  const roots = projectRoots(path);
  const environment = roots.length === 0 ? undefined : tankaEnvironment(path, roots[roots.length - 1]);
  // Tanka's order, most preferred first.
  const environments = environment === undefined ? [] : [environment];
  const found = [
    ...environments,
    ...roots.map((root) => join(root, 'lib')),
    ...[...environments, ...roots].map((root) => join(root, 'vendor')),
  ].filter(existsSync);
  const given = [
    ...server.libraryPaths.map((folder) => resolve(folder)),
    ...server.editorPaths.map((folder) => resolve(server.folders[0] ?? '.', folder)),
  ];
  const spec = environment === undefined ? null : readText(join(environment, 'spec.json'));
  const extVars: Record<string, Variable> = spec === null ? {} : { [TANKA_VARIABLE]: { code: spec } };
  for (const [name, code] of Object.entries(server.extCode)) extVars[name] = { code };
  return {
    libraryPaths: [...new Set([...given.reverse(), ...found])].reverse(),
    natives: server.tanka || spec !== null ? 'tanka' : undefined,
    extVars: { ...extVars, ...server.extVars },
  };
}

/** The folders whose files may use this one: the editor's, and its own project if that lies elsewhere. */
export function searchRoots(path: string, { folders }: ServerSettings): string[] {
  const home = folders.find((folder) => isInside(folder, path));
  return home === undefined ? [...folders, projectRoots(path).at(-1) ?? dirname(path)] : [home];
}

/** Null if it is no regular file, or cannot be read. */
export function readText(path: string): string | null {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, 'utf8') : null;
  } catch {
    return null;
  }
}

export function isVendored(path: string): boolean {
  return foldersAbove(path).some(isVendor);
}

const isRoot = (folder: string): boolean => ROOT_MARKERS.some((marker) => existsSync(join(folder, marker)));
const isVendor = (folder: string): boolean => basename(folder) === 'vendor' && isRoot(dirname(folder));

/** Nearest first. A vendored package has a jsonnetfile.json too, but belongs to the project around it. */
function projectRoots(path: string): string[] {
  const folders = foldersAbove(path);
  return folders.slice(folders.findLastIndex(isVendor) + 1).filter(isRoot);
}

function tankaEnvironment(path: string, root: string): string | undefined {
  const isWithinRoot = (folder: string): boolean => folder === root || isInside(root, folder);
  return foldersAbove(path).find((folder) => isWithinRoot(folder) && existsSync(join(folder, 'main.jsonnet')));
}

function foldersAbove(path: string): string[] {
  const folders = [dirname(path)];
  for (let last = folders[0]; dirname(last) !== last; last = dirname(last)) folders.push(dirname(last));
  return folders;
}
