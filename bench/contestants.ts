// Who races: this build, the peers on PATH, and commands that the user names.

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

export const OURS = 'bytesonnet';
export const REFERENCE = 'go-jsonnet';
export const RUST_PEERS: string[] = ['jrsonnet', 'rsjsonnet'];

export interface Contestant {
  name: string;
  version: string;
  command: string[];
  /** Set on builds of ours alone: the part of the command before the script, which also runs the empty baseline. */
  runtime?: string[];
}

/** Splits at spaces outside quotes. No shell is involved, since its start-up would be timed too. */
export function splitWords(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

function versionOf([program, ...options]: string[]): string {
  const { status, stdout } = spawnSync(program, [...options, '--version'], { encoding: 'utf8', timeout: 10_000 });
  return status === 0 ? stdout.trim().split('\n')[0] : '';
}

function contestant(name: string, command: string[]): Contestant {
  const script = command.findIndex((word) => word.endsWith('.cjs'));
  if (script < 1) return { name, command, version: versionOf(command) };
  const runtime = command.slice(0, script);
  return { name, command, runtime, version: `${versionOf(command)} on Node ${versionOf(runtime)}`.trim() };
}

export function namedCommand(definition: string): Contestant {
  const [, name, line] = /^([^=]+)=(.*\S.*)$/.exec(definition) ?? [];
  if (!name) throw new Error(`--command takes NAME='COMMAND', not ${definition}`);
  // Workloads run in their own folders, where relative paths would lead nowhere.
  const isPath = (word: string): boolean => /\/|\.cjs$/.test(word) && existsSync(word);
  return contestant(
    name,
    splitWords(line).map((word) => (isPath(word) ? resolve(word) : word)),
  );
}

export function findPeers(searchPath: string = process.env.PATH ?? ''): Contestant[] {
  const find = (name: string, file: string): Contestant[] =>
    searchPath
      .split(delimiter)
      .map((folder) => resolve(folder, file))
      .filter((path) => existsSync(path))
      .map((path) => contestant(name, [path]));
  // Our command and the C++ one are called `jsonnet` as well.
  const reference = find(REFERENCE, 'jsonnet').filter(({ version }) => version.includes('(Go implementation)'));
  return [reference, ...RUST_PEERS.map((name) => find(name, name))].flatMap((found) => found.slice(0, 1));
}

function thisBuild(): Contestant {
  const root = join(__dirname, '..');
  const script: string | undefined = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).bin?.jsonnet;
  if (!script || !existsSync(join(root, script))) {
    throw new Error('the jsonnet command is not built: build it, or leave it out with --contestants');
  }
  return contestant(OURS, [process.execPath, join(root, script)]);
}

/** Builds of ours come first. Named commands always race; `names` narrows down the rest. */
export function chooseContestants(peers: Contestant[], definitions: string[], names?: string[]): Contestant[] {
  const all = [
    ...((names?.includes(OURS) ?? true) ? [thisBuild()] : []),
    ...peers.filter(({ name }) => names?.includes(name) ?? true),
    ...definitions.map(namedCommand),
  ];
  for (const wanted of names ?? all.map(({ name }) => name)) {
    if (!all.some(({ name }) => name === wanted)) throw new Error(`contestant ${wanted} was not found`);
  }
  if (new Set(all.map(({ name }) => name)).size < all.length) throw new Error('two contestants have the same name');
  return [...all.filter(({ runtime }) => runtime), ...all.filter(({ runtime }) => !runtime)];
}
