export interface ImportResult {
  contents: string | Uint8Array;
  /** Names the file: equal names must mean equal contents. It is the `from` of the file's own imports. */
  foundAt: string;
}

/** Finds the files that a program imports. To refuse one, throw an error. */
export interface Importer {
  /** `from` is the `foundAt` of the importing file, and empty for a snippet, a variable or the entry itself. */
  import(from: string, path: string): ImportResult | Promise<ImportResult>;
}
