// The Jsonnet files under a folder, and what they import. It serves to find the programs that use a library.

import { type Dirent, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readText } from './project.ts';

const SOURCE_FILE = /\.(jsonnet|libsonnet)$/;
const SKIPPED_FOLDER = /^(\.|node_modules$|vendor$)/;
/** It may match in a comment, which only adds a candidate. */
const IMPORT = /\bimport\s*@?(['"])(.+?)\1/g;
/** The folder may be a whole home. Those nearest its top are read first. */
const MOST_FOLDERS = 5000;
/** The index is read again when that takes no more than this share of the time since it last was. */
const SHARE_OF_TIME = 1 / 20;

export class ProjectIndex {
  private readonly root: string;
  private files = new Map<string, { stamp: string; imports: string[] }>();
  private goodUntil = 0;

  constructor(root: string) {
    this.root = root;
  }

  /** Says that files have changed. */
  expire(): void {
    this.goodUntil = 0;
  }

  paths(): string[] {
    this.refresh();
    return [...this.files.keys()];
  }

  /** The imports that end in the file's name, as of the last call of `paths`. Not all need lead to it. */
  importsNamed(path: string): { from: string; path: string }[] {
    const name = basename(path);
    return [...this.files].flatMap(([from, { imports }]) =>
      imports.filter((one) => one.endsWith(name) && basename(one) === name).map((one) => ({ from, path: one })),
    );
  }

  private refresh(): void {
    const start = performance.now();
    if (start < this.goodUntil) return;
    const known = this.files;
    this.files = new Map();
    const folders = [this.root];
    for (const folder of folders) {
      for (const entry of entriesOf(folder)) {
        const path = join(folder, entry.name);
        if (entry.isDirectory() && !SKIPPED_FOLDER.test(entry.name) && folders.length < MOST_FOLDERS)
          folders.push(path);
        if (!entry.isFile() || !SOURCE_FILE.test(entry.name)) continue;
        const stats = statSync(path, { throwIfNoEntry: false });
        const stamp = `${stats?.mtimeMs} ${stats?.size}`;
        const before = known.get(path);
        this.files.set(path, before?.stamp === stamp ? before : { stamp, imports: importsIn(readText(path) ?? '') });
      }
    }
    const end = performance.now();
    this.goodUntil = end + (end - start) / SHARE_OF_TIME;
  }
}

export function importsIn(text: string): string[] {
  // A copy, since a slice would keep the whole text alive.
  return Array.from(text.matchAll(IMPORT), (match) => Buffer.from(match[2]).toString());
}

/** None if it cannot be read. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
