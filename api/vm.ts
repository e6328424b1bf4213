import { Source } from '../compiler/source.ts';
import { standardLibrary } from '../stdlib-native/index.ts';
import { evaluate, type Task } from '../vm/evaluation.ts';
import type { Importer } from '../vm/imports.ts';
import { deferred, delay, force } from '../vm/laziness.ts';
import { DocumentWriter, type Layout } from '../vm/output/documents.ts';
import { Session } from '../vm/session.ts';
import type { Lazy } from '../vm/values.ts';
import { publicError } from './errors.ts';

export interface VMOptions {
  importer: Importer;
  maxStack?: number;
  stringOutput?: boolean;
  trailingNewline?: boolean;
  onTrace: (line: string) => void;
}

export interface Document {
  name: string;
  chunks: Uint8Array[];
}

export class VM {
  private readonly session: Session;
  private readonly options: VMOptions;
  private readonly topLevelArguments = new Map<string, () => Lazy>();

  constructor(options: VMOptions) {
    this.options = options;
    this.session = new Session(standardLibrary, options.importer);
    this.session.maxStack = options.maxStack ?? 500;
    this.session.onTrace = options.onTrace;
  }

  extVar(name: string, text: string): void {
    this.session.externalVariables.set(name, () => text);
  }

  extCode(name: string, code: string): void {
    this.session.externalVariables.set(name, () => this.lazyCode(`<extvar:${name}>`, code));
  }

  tlaVar(name: string, text: string): void {
    this.topLevelArguments.set(name, () => text);
  }

  tlaCode(name: string, code: string): void {
    this.topLevelArguments.set(name, () => this.lazyCode(`<top-level-arg:${name}>`, code));
  }

  evaluateFile(path: string, layout: Layout): Document[] {
    return this.run(() => this.session.valueOf(this.session.imports.load('', path)), layout);
  }

  evaluateSnippet(text: string, name: string, layout: Layout): Document[] {
    return this.run(() => delay(this.session.compile(new Source(name, text, '')), null), layout);
  }

  private lazyCode(name: string, code: string): Lazy {
    let value: Lazy | undefined;
    return deferred(() => {
      if (value === undefined) value = delay(this.session.compile(new Source(name, code, '')), null);
      return force(value);
    });
  }

  private run(program: () => Lazy, layout: Layout): Document[] {
    const { stringOutput = false, trailingNewline = true } = this.options;
    const documents: Document[] = [];
    const task: Task = {
      program,
      topLevelArguments: () => new Map(Array.from(this.topLevelArguments, ([name, make]) => [name, make()])),
      consumer: (value) => {
        const writer = new DocumentWriter(value, layout, { stringOutput, trailingNewline }, (name) => {
          const chunks: Uint8Array[] = [];
          documents.push({ name, chunks });
          return (chunk) => chunks.push(chunk);
        });
        return () => writer.write();
      },
    };
    try {
      evaluate(this.session, task);
    } catch (thrown) {
      throw publicError(thrown);
    }
    return documents;
  }
}
