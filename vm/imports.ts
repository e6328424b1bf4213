import type { Block } from '../compiler/bytecode/block.ts';
import { Failure } from './failure.ts';
import { Suspension } from './suspension.ts';
import { decodeUtf8, encodeUtf8 } from './utf8.ts';
import type { Lazy, List } from './values.ts';

export interface ImportResult {
  contents: string | Uint8Array;
  /** Names the file: equal names must mean equal contents. It is the `from` of the file's own imports. */
  foundAt: string;
}

/** Finds the files that a program imports. To refuse one, throw an error. */
export interface Importer {
  /** `from` is the `foundAt` of the importing file, and empty for a snippet or the entry itself. */
  import(from: string, path: string): ImportResult | Promise<ImportResult>;
}

/** An imported file, in each of the forms in which it has been asked for. */
export class ImportedFile {
  readonly foundAt: string;
  /** Compiled code is good for as long as the contents are. */
  block: Block | null = null;
  /** A value also depends on variables and on other files. */
  value: Lazy | undefined = undefined;
  byteList: List | null = null;
  private readonly contents: string | Uint8Array;
  private decoded: string | null = null;

  constructor({ contents, foundAt }: ImportResult) {
    this.foundAt = foundAt;
    this.contents = contents;
  }

  text(): string {
    this.decoded ??= typeof this.contents === 'string' ? this.contents : decodeUtf8(this.contents);
    return this.decoded;
  }

  bytes(): Uint8Array {
    return typeof this.contents === 'string' ? encodeUtf8(this.contents) : this.contents;
  }
}

/** Asks the importer once for each importing file and path, and keeps one record for each file found. */
export class Imports {
  readonly files = new Map<string, ImportedFile>();
  /** The evaluation under way is asynchronous. */
  canWait = false;
  private readonly importer: Importer;
  private readonly answers = new Map<string, Map<string, ImportedFile | Failure>>();

  constructor(importer: Importer) {
    this.importer = importer;
  }

  /** If the importer answers with a promise, evaluation is suspended, and the next attempt finds the answer. */
  load(from: string, path: string): ImportedFile {
    let answers = this.answers.get(from);
    if (answers === undefined) {
      answers = new Map();
      this.answers.set(from, answers);
    }
    const answer = answers.get(path) ?? this.ask(from, path, answers);
    if (answer instanceof ImportedFile) return answer;
    answers.delete(path);
    throw answer;
  }

  private ask(from: string, path: string, answers: Map<string, ImportedFile | Failure>): ImportedFile | Failure {
    const record = (answer: ImportedFile | Failure): ImportedFile | Failure => {
      answers.set(path, answer);
      return answer;
    };
    const accept = (result: ImportResult): ImportedFile | Failure => record(this.fileFor(result));
    const refuse = (cause: unknown): ImportedFile | Failure =>
      record(new Failure(cause instanceof Error ? cause.message : String(cause), cause));

    let result: ImportResult | Promise<ImportResult>;
    try {
      result = this.importer.import(from, path);
      if (!('then' in result)) return accept(result);
    } catch (cause) {
      return refuse(cause);
    }
    if (!this.canWait) {
      result.then(undefined, () => {});
      return new Failure(`The importer gave a promise for ${JSON.stringify(path)}: use one of the Async methods.`);
    }
    const suspension = new Suspension(result.then(accept).catch(refuse));
    suspension.delivers = false;
    throw suspension;
  }

  private fileFor(result: ImportResult): ImportedFile {
    let file = this.files.get(result.foundAt);
    if (file === undefined) {
      file = new ImportedFile(result);
      this.files.set(file.foundAt, file);
    }
    return file;
  }
}
