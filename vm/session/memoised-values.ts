// Which of a session's values are still good. The language is pure, so a file's value depends only on the code that it
// imports, directly or not, and on the variables and native functions that this code has read. When one of those
// changes, only the values of its readers, and of all that import them, are dropped.

import type { Closure, Lazy } from '../values/values.ts';
import type { Imports } from './imports.ts';
import { Code, isSameVariable, type Variable, type Variables } from './variables.ts';

/** What may change from one evaluation to the next. */
export interface Environment {
  readonly externalVariables: Variables;
  readonly findNative: (name: string) => Closure | null;
}

/** The path of the file whose code is running. Null where that is unknown, which stands for every file. */
export type Reader = string | null;

interface Reading<Subject, Result> {
  readonly subject: Subject;
  readonly result: Result;
  readonly readers: Set<Reader>;
}

export class MemoisedValues {
  environment: Environment = { externalVariables: new Map(), findNative: () => null };
  private readonly imports: Imports;
  /** That a variable or a function is missing can be seen too, and can change. */
  private readonly variables = new Map<string, Reading<Variable | undefined, Lazy | undefined>>();
  private readonly natives = new Map<string, Reading<null, Closure | null>>();

  constructor(imports: Imports) {
    this.imports = imports;
  }

  setEnvironment(environment: Environment): void {
    this.environment = environment;
    const readers: Reader[] = [];
    for (const [name, reading] of this.variables) {
      if (isSameVariable(reading.subject, environment.externalVariables.get(name))) continue;
      this.variables.delete(name);
      for (const reader of reading.readers) readers.push(reader);
    }
    for (const [name, reading] of this.natives) {
      if (reading.result === environment.findNative(name)) continue;
      this.natives.delete(name);
      for (const reader of reading.readers) readers.push(reader);
    }
    this.forget(readers);
  }

  variable(name: string, reader: Reader, instantiate: (variable: Variable) => Lazy): Lazy | undefined {
    let reading = this.variables.get(name);
    if (reading === undefined) {
      const subject = this.environment.externalVariables.get(name);
      reading = { subject, result: subject === undefined ? undefined : instantiate(subject), readers: new Set() };
      this.variables.set(name, reading);
    }
    reading.readers.add(reader);
    return reading.result;
  }

  native(name: string, reader: Reader): Closure | null {
    let reading = this.natives.get(name);
    if (reading === undefined) {
      reading = { subject: null, result: this.environment.findNative(name), readers: new Set() };
      this.natives.set(name, reading);
    }
    reading.readers.add(reader);
    return reading.result;
  }

  /** How many names have been asked for. Programs can bring new ones at every call. */
  nameCount(): number {
    return this.variables.size + this.natives.size;
  }

  /** Drops every value that code in these files may have had a part in. */
  forget(files: readonly Reader[]): void {
    if (files.length === 0) return;
    if (files.includes(null)) {
      this.forgetAll();
      return;
    }
    const affected = this.imports.withImporters(files as string[]);
    for (const name of affected) {
      const file = this.imports.files.get(name);
      if (file !== undefined) file.value = undefined;
    }
    const further: Reader[] = [];
    for (const [name, { subject, readers }] of this.variables) {
      for (const reader of affected) readers.delete(reader);
      // The code of all variables has the empty path. A tree may import under any name.
      if (!(subject instanceof Code && (affected.has('') || subject.text === null))) continue;
      this.variables.delete(name);
      for (const reader of readers) further.push(reader);
    }
    for (const { readers } of this.natives.values()) for (const reader of affected) readers.delete(reader);
    this.forget(further);
  }

  forgetAll(): void {
    this.variables.clear();
    this.natives.clear();
    for (const file of this.imports.files.values()) file.value = undefined;
  }
}
