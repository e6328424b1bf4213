// An importer that keeps the graph of imports. A VM asks only once for each importing file and path, and shares
// evaluated libraries between entries, so what an entry depends on is not what was asked while it ran: it is all that
// can be reached from it in the graph. Imports are lazy, so a later entry may add edges, but never needs fewer.

import type { Stats } from 'node:fs';
import type { Importer, ImportResult } from '../api/index.ts';
import { FileImporter, readFile, statusOf } from '../api/node/file-importer.ts';
import { realLocation } from '../system/locations.ts';
import { contentsFingerprint, type Fingerprint, fingerprintOf, holds, settled, stampOf } from './fingerprints.ts';
import type { Settings } from './settings.ts';

interface Import {
  foundAt: string | null;
  /** Why it leads there. */
  readonly fingerprints: Fingerprint[];
}

interface File {
  readonly contents: Fingerprint;
  readonly imports: Map<string, Import>;
  /** The number of the last evaluation that reached it. */
  lastUse: number;
  isImported: boolean;
}

/** Reads what is not a regular file, and so may give its contents only once. */
export type StreamReader = (path: string) => Uint8Array;

/** Gives all who ask the same contents. */
export function newStreamReader(): StreamReader {
  const streams = new Map<string, Uint8Array>();
  return (path) => {
    if (!streams.has(path)) streams.set(path, readFile(path, 0));
    return streams.get(path) as Uint8Array;
  };
}

export class Recorder implements Importer {
  private readonly finder: FileImporter;
  private readonly notesLocations: boolean;
  private readonly readStream: StreamReader;
  private readonly files = new Map<string, File>();
  /** The entries that the VM has asked for, and will not again. */
  private readonly entries = new Map<string, Import>();
  /** The imports of variables and snippets, which any file may have seen. */
  private readonly common = new Map<string, Import>();
  private entry: string | null = null;
  private evaluations = 0;

  constructor({ libraryPaths, limits }: Settings, readStream: StreamReader = newStreamReader()) {
    this.finder = new FileImporter(libraryPaths);
    this.notesLocations = limits?.importRoots !== undefined;
    this.readStream = readStream;
  }

  /** Call this before each evaluation, with null for a snippet. */
  begin(entry: string | null): void {
    this.entry = entry;
    this.evaluations++;
  }

  /** All that the evaluation may have depended on, whether or not it succeeded. */
  end(): Fingerprint[] {
    const own = this.entry === null ? undefined : this.entries.get(this.entry);
    const imports = [...(own === undefined ? [] : [own]), ...this.common.values()];
    const fingerprints: Fingerprint[] = [];
    for (const record of imports) {
      for (const fingerprint of record.fingerprints) fingerprints.push(fingerprint);
      const file = this.files.get(record.foundAt as string);
      if (file === undefined) continue;
      file.isImported ||= record !== own;
      if (file.lastUse === this.evaluations) continue;
      file.lastUse = this.evaluations;
      fingerprints.push(file.contents);
      for (const further of file.imports.values()) imports.push(further);
    }
    if (own !== undefined && !this.files.has(own.foundAt as string)) this.entries.delete(this.entry as string);
    return fingerprints;
  }

  import(from: string, path: string): ImportResult {
    const record = this.newImport(from, path);
    const tried: string[] = [];
    let found: { foundAt: string; found: Stats };
    try {
      found = this.finder.find(from, path, tried, statusOf);
    } catch (error) {
      // It was not for want of a file.
      if ((error as Error).cause !== undefined) record.fingerprints.push(fingerprintOf('volatile', ''));
      throw error;
    } finally {
      for (const place of tried) record.fingerprints.push(fingerprintOf('absent', place));
    }
    const { foundAt, found: stats } = found;
    record.foundAt = foundAt;
    if (this.notesLocations) record.fingerprints.push(fingerprintOf('location', foundAt, realLocation(foundAt)));
    // The VM reads only a file that it does not hold, so the digest is always of the bytes that it evaluates.
    const read = (): Uint8Array => {
      try {
        // Taken before the bytes, a stamp can only be too old for them.
        const stamp = settled(stampOf(stats));
        const bytes = stats.isFile() ? readFile(foundAt, stats.size) : this.readStream(foundAt);
        const contents = stats.isFile()
          ? contentsFingerprint(foundAt, [bytes], stamp)
          : fingerprintOf('volatile', foundAt);
        this.files.set(foundAt, { contents, imports: new Map(), lastUse: 0, isImported: false });
        return bytes;
      } catch (error) {
        record.fingerprints.push(fingerprintOf('volatile', foundAt));
        throw error;
      }
    };
    return {
      foundAt,
      get contents() {
        return read();
      },
    };
  }

  /** Where an entry was found, unless it also serves as a library. */
  fileOnlyOf(entry: string): string | null {
    const foundAt = this.entries.get(entry)?.foundAt ?? null;
    return this.files.get(foundAt as string)?.isImported ? null : foundAt;
  }

  /** The files that none of the last `count` evaluations reached. */
  idleFiles(count: number): string[] {
    return this.filesWhere(({ lastUse }) => lastUse <= this.evaluations - count);
  }

  /** The files that have changed, or whose imports lead elsewhere. Null if the change cannot be put down to files. */
  staleFiles(): string[] | null {
    const stand = (imports: Map<string, Import>): boolean =>
      [...imports.values()].every(({ fingerprints }) => fingerprints.every(holds));
    if (!stand(this.common) || !stand(this.entries)) return null;
    return this.filesWhere(({ contents, imports }) => !holds(contents) || !stand(imports));
  }

  /** The VM must release the same files. */
  forget(names: readonly string[]): void {
    for (const name of names) this.files.delete(name);
    for (const [path, { foundAt }] of this.entries) if (!this.files.has(foundAt as string)) this.entries.delete(path);
  }

  private filesWhere(test: (file: File) => boolean): string[] {
    return [...this.files].filter(([, file]) => test(file)).map(([name]) => name);
  }

  private newImport(from: string, path: string): Import {
    const record: Import = { foundAt: null, fingerprints: [] };
    const importer = this.files.get(from);
    if (importer !== undefined) importer.imports.set(path, record);
    else if (from === '' && path === this.entry && !this.entries.has(path)) this.entries.set(path, record);
    else this.common.set(`${from}\0${path}`, record);
    return record;
  }
}
