// V8's code cache for each bundle, made where it is used. It holds only the functions that have run, so it is written at
// exit, and again when later runs add to it. Whatever goes wrong with it, commands merely start a little later.

import { statSync } from 'node:fs';
import { Script } from 'node:vm';
import { CacheFolder } from './cache-folder.ts';

interface Entry {
  readonly data: Buffer;
  /** A byte for each size of run, which is 1 if such a run has added its functions: see `sizeOfRun`. */
  readonly sizesSeen: Uint8Array;
}

interface Compiled {
  readonly name: string;
  readonly source: Buffer;
  readonly script: Script;
  readonly entry: Entry | undefined;
}

const SIZES = 32;
/** The share of runs of a size already seen that look whether they have much to add all the same. */
const SAMPLED = 1 / 128;
/** What counts as much. Since a cache cannot grow for ever, this also bounds how often it is written. */
const GROWTH = 1.05;

export class CodeCache {
  private readonly bundles: string;
  private readonly folder: CacheFolder;
  private readonly engine: string | undefined;
  private readonly compiled: Compiled[] = [];

  constructor(bundles: string, engineTag: number) {
    this.bundles = bundles;
    this.folder = new CacheFolder(bundles);
    this.engine = engineName(engineTag);
  }

  compile(bundle: string, source: Buffer): Script {
    const text = `(function (module, require, __dirname) {${source.toString('latin1')}\n})`;
    const filename = `${this.bundles}/${bundle}`;
    if (this.engine === undefined) return new Script(text, { filename });
    // The length keeps apart the releases that share a user's folder.
    const name = `${bundle}.${source.length}-${this.engine}.cache`;
    const entry = decode(this.folder.read(name), name, source);
    const script = new Script(text, { filename, cachedData: entry?.data });
    this.compiled.push({ name, source, script, entry: script.cachedDataRejected ? undefined : entry });
    return script;
  }

  /** Asking V8 what a run has compiled takes milliseconds, so nearly all runs do not. */
  save(): void {
    try {
      const size = sizeOfRun();
      const isSampled = Math.random() < SAMPLED;
      for (const { name, source, script, entry } of this.compiled) {
        const sizesSeen = entry?.sizesSeen ?? new Uint8Array(SIZES);
        const isNewSize = sizesSeen[size] === 0;
        sizesSeen[size] = 1;
        if (!(isNewSize || isSampled) || !this.folder.prepare()) continue;
        const [old, fresh] = [entry?.data ?? Buffer.alloc(0), script.createCachedData()];
        if (!isNewSize && fresh.length < old.length * GROWTH) continue;
        // A long run may end with less than it began with, since V8 drops code that has lain unused.
        this.folder.write(name, encode({ data: fresh.length > old.length ? fresh : old, sizesSeen }, name, source));
      }
    } catch {}
  }
}

/**
 * V8 checks its own version and flags, but crashes on a cache from another processor or build of Node. The executable's
 * size and date stand for its build.
 */
function engineName(engineTag: number): string | undefined {
  try {
    const { size, mtimeMs } = statSync(process.execPath);
    return `${process.platform}-${process.arch}-${process.version}-${size}-${Math.floor(mtimeMs / 1000)}-${engineTag}`;
  } catch {
    return undefined;
  }
}

/**
 * A cheap sign that a run is unlike those before it, as a real tree is unlike `--version`: the size of its heap, in steps
 * of 4%, modulo SIZES. So a cache is written at most that many times on this account.
 */
function sizeOfRun(): number {
  // What is in use tells small runs apart, but falls again at each collection.
  const { heapUsed, heapTotal } = process.memoryUsage();
  return Math.floor(16 * Math.log2(heapUsed + heapTotal)) % SIZES;
}

/**
 * V8 checks only the source's length, and crashes on damage. So the file holds its own name, the source, and the cache
 * twice: comparing them is ten times as quick as a checksum in JavaScript not yet compiled.
 */
function encode({ data, sizesSeen }: Entry, name: string, source: Buffer): Buffer {
  return Buffer.concat([Buffer.from(name), source, data, data, sizesSeen]);
}

function decode(file: Buffer | undefined, name: string, source: Buffer): Entry | undefined {
  if (file === undefined) return undefined;
  const start = name.length + source.length;
  const end = file.length - SIZES;
  const middle = (start + end) / 2;
  const data = file.subarray(start, middle);
  const isSound =
    data.length > 0 &&
    Buffer.from(name).equals(file.subarray(0, name.length)) &&
    source.equals(file.subarray(name.length, start)) &&
    data.equals(file.subarray(middle, end));
  return isSound ? { data, sizesSeen: file.subarray(end) } : undefined;
}
