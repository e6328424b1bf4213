import { Suspension } from '../machine/suspension.ts';
import { Failure } from '../values/failure.ts';
import { failureFrom } from './host-data.ts';
import { ImportedFile } from './imported-file.ts';
import type { Importer, ImportResult } from './importer.ts';

/** By path, as it was written. A refusal is kept only until the attempt that waits for it has seen it. */
type Answers = Map<string, ImportedFile | Failure>;

/** Picks imports, by the path as it was written and the importing file, which is null for an entry. */
export type ImportTest = (path: string, from: string | null) => boolean;

export interface ImportHost {
  readonly importer: Importer;
  /** Finds the files that the host itself names, to which limits do not apply. */
  readonly entryImporter: Importer;
  readonly onWarning: (line: string) => void;
}

/** Asks the importer once for each importing file and path, and keeps one record for each file found. */
export class Imports {
  readonly files = new Map<string, ImportedFile>();
  /** The evaluation under way is asynchronous. */
  canWait = false;
  private readonly host: ImportHost;
  private readonly answersByFile = new Map<string, Answers>();
  private readonly entries: Answers = new Map();
  /** The last import that the evaluation under way had to wait for. */
  private awaited: { answers: Answers; path: string } | null = null;

  constructor(host: ImportHost) {
    this.host = host;
  }

  /** If the importer answers with a promise, evaluation is suspended, and the next attempt finds the answer. */
  load(from: string, path: string): ImportedFile {
    let answers = this.answersByFile.get(from);
    if (answers === undefined) {
      answers = new Map();
      this.answersByFile.set(from, answers);
    }
    return this.answer(this.host.importer, from, path, answers);
  }

  loadEntry(path: string): ImportedFile {
    return this.answer(this.host.entryImporter, '', path, this.entries);
  }

  /**
   * Forgets the named files, and every import that led to one or that `isDoubtful` picks. Returns the names of those
   * who made these imports, where an empty name stands for snippets and variables.
   */
  forget(names: readonly string[], isDoubtful: ImportTest): string[] {
    for (const name of names) {
      this.files.delete(name);
      this.answersByFile.delete(name);
    }
    const importers: string[] = [];
    const review = (answers: Answers, from: string | null): void => {
      for (const [path, answer] of answers) {
        if (answer instanceof ImportedFile && this.files.has(answer.foundAt) && !isDoubtful(path, from)) continue;
        answers.delete(path);
        if (from !== null) importers.push(from);
      }
    };
    review(this.entries, null);
    this.answersByFile.forEach(review);
    return importers;
  }

  /** The names, and those of all that import one of them, directly or not. */
  withImporters(names: readonly string[]): Set<string> {
    const importers = new Map<string, string[]>();
    for (const [from, answers] of this.answersByFile) {
      for (const answer of answers.values()) {
        if (!(answer instanceof ImportedFile)) continue;
        const known = importers.get(answer.foundAt);
        if (known === undefined) importers.set(answer.foundAt, [from]);
        else known.push(from);
      }
    }
    const all = new Set(names);
    for (const name of all) for (const importer of importers.get(name) ?? []) all.add(importer);
    return all;
  }

  /** The evaluation has failed. An answer that it still waits for, or has not seen, may be out of date for the next. */
  abandon(): void {
    const { awaited } = this;
    if (awaited?.answers.get(awaited.path) instanceof Failure) awaited.answers.delete(awaited.path);
    this.awaited = null;
  }

  /** How many of the importing names are no file's. It is a lower bound. */
  snippetCount(): number {
    return this.answersByFile.size - this.files.size;
  }

  /** Only for when no value is left that came of their imports. */
  forgetSnippets(): void {
    for (const from of this.answersByFile.keys()) if (!this.files.has(from)) this.answersByFile.delete(from);
  }

  private answer(importer: Importer, from: string, path: string, answers: Answers): ImportedFile {
    const answer = answers.get(path) ?? this.ask(importer, from, path, answers);
    if (answer instanceof ImportedFile) return answer;
    answers.delete(path);
    throw answer;
  }

  private ask(importer: Importer, from: string, path: string, answers: Answers): ImportedFile | Failure {
    const record = (answer: ImportedFile | Failure): ImportedFile | Failure => {
      answers.set(path, answer);
      return answer;
    };
    const accept = (result: ImportResult): ImportedFile | Failure => record(this.fileFor(result, path));
    const refuse = (cause: unknown): ImportedFile | Failure => record(failureFrom(cause));

    let result: ImportResult | Promise<ImportResult>;
    try {
      result = importer.import(from, path);
      if (!isPromise(result)) return accept(result);
    } catch (cause) {
      return refuse(cause);
    }
    if (!this.canWait) {
      result.then(undefined, () => {});
      return new Failure(`The importer gave a promise for ${JSON.stringify(path)}: use one of the Async methods.`);
    }
    const awaited = { answers, path };
    this.awaited = awaited;
    const arrival = Promise.resolve(result)
      .then((answer) => this.awaited === awaited && accept(answer))
      .catch((cause) => this.awaited === awaited && refuse(cause));
    const suspension = new Suspension(arrival);
    suspension.delivers = false;
    throw suspension;
  }

  private fileFor(result: ImportResult, path: string): ImportedFile {
    const known = this.files.get(result?.foundAt);
    if (known !== undefined) return known;
    const { foundAt, contents } = result ?? {};
    if (typeof foundAt !== 'string' || (typeof contents !== 'string' && !ArrayBuffer.isView(contents))) {
      throw new TypeError(`The importer's answer for ${JSON.stringify(path)} is not { contents, foundAt }.`);
    }
    const file = new ImportedFile(foundAt, contents, this.host.onWarning);
    this.files.set(foundAt, file);
    return file;
  }
}

export function isPromise<Result>(result: Result | Promise<Result>): result is Promise<Result> {
  return typeof (result as Promise<Result> | null | undefined)?.then === 'function';
}
