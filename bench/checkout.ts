// Lays the manifest's repositories out side by side, linked together as their imports expect.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { MANIFEST, type Repository } from './workloads/trees.ts';

function git(...words: string[]): string {
  return execFileSync('git', words, { stdio: 'pipe', encoding: 'utf8' }).trim();
}

function clone(source: string, folder: string, { commit, sparse }: Repository): void {
  if (existsSync(source)) {
    git('clone', '--no-checkout', '--shared', '--', source, folder);
  } else {
    // One commit, and only the files that are checked out: the full histories run to gigabytes.
    git('init', folder);
    git('-C', folder, 'remote', 'add', '--', 'origin', source);
    git('-C', folder, 'fetch', '--depth=1', '--filter=blob:none', 'origin', commit);
  }
  if (sparse) git('-C', folder, 'sparse-checkout', 'set', '--no-cone', ...sparse);
  git('-C', folder, '-c', 'core.autocrlf=false', 'checkout', '--force', commit);
}

function link(root: string, path: string, target: string): void {
  const from = join(root, path);
  mkdirSync(dirname(from), { recursive: true });
  rmSync(from, { force: true });
  symlinkSync(relative(dirname(from), join(root, target)), from);
}

/** Keeps what is there already, so a second run fetches only what failed. Returns whether all is in place. */
export function checkOut(root: string, pattern: string): boolean {
  let complete = true;
  for (const [fullName, repository] of Object.entries(MANIFEST.repos)) {
    const [owner, name] = fullName.split('/');
    const folder = join(root, `${owner}+${name}`);
    const partial = folder + '.partial';
    link(root, `vendor/github.com/${fullName}`, `${owner}+${name}`);
    try {
      if (!existsSync(folder)) {
        rmSync(partial, { recursive: true, force: true });
        clone(pattern.replaceAll('{owner}', owner).replaceAll('{name}', name), partial, repository);
        renameSync(partial, folder);
      }
      if (git('-C', folder, 'rev-parse', 'HEAD') !== repository.commit)
        throw new Error(`${folder} is at another commit: remove it`);
      console.log(`${fullName}: ${repository.commit}`);
    } catch (error) {
      rmSync(partial, { recursive: true, force: true });
      console.error(`${fullName}: ${(error as Error).message.trim()}`);
      complete = false;
    }
  }
  for (const [path, target] of Object.entries(MANIFEST.links)) link(root, path, target);
  for (const [path, text] of Object.entries(MANIFEST.files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return complete;
}
