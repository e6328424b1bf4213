// What programs see of the world outside them: files, external variables, native functions and `std`.

import type { Block } from '../compiler/bytecode/block.ts';
import { ImportKind } from '../compiler/bytecode/opcodes.ts';
import { compile } from '../compiler/compile.ts';
import { Source } from '../compiler/source.ts';
import { StaticError } from '../compiler/static-error.ts';
import type { Builtin, Library } from './builtin.ts';
import { fromJsonFile } from './data.ts';
import { Failure } from './failure.ts';
import { type ImportedFile, type Importer, Imports } from './imports.ts';
import { machine, setStackLimit } from './interpreter.ts';
import { deferred, delay, force } from './laziness.ts';
import { listOf } from './lists.ts';
import { leafOf, sumOf } from './objects/construct.ts';
import { Layer, LayerKind } from './objects/layer.ts';
import type { Closure, JsonnetObject, Lazy, Value } from './values.ts';

let current: Session | null = null;

/** The session whose code is running. */
export function currentSession(): Session {
  return current as Session;
}

export class Session {
  maxStack = 500;
  onTrace: (line: string) => void = () => {};
  readonly imports: Imports;
  /** Each gives a fresh, unevaluated value of its variable. */
  readonly externalVariables = new Map<string, () => Lazy>();
  readonly natives = new Map<string, Closure>();
  private readonly library: Library;
  private readonly externalValues = new Map<string, Lazy>();
  private readonly stdByPath = new Map<string, JsonnetObject>();
  private sharedStd: JsonnetObject | null = null;

  constructor(library: Library, importer: Importer) {
    this.library = library;
    this.imports = new Imports(importer);
  }

  /** Runs `work` in this session. A native function may start another evaluation, so the machine's state is put back. */
  enter<Result>(canWait: boolean, work: () => Result): Result {
    const outer = current;
    const registers = { ...machine };
    const couldWait = this.imports.canWait;
    current = this;
    this.imports.canWait = canWait;
    setStackLimit(this.maxStack);
    try {
      return work();
    } finally {
      current = outer;
      this.imports.canWait = couldWait;
      Object.assign(machine, registers);
    }
  }

  /** Drops all that has been evaluated, and keeps what has been read and compiled. */
  forgetValues(): void {
    this.externalValues.clear();
    for (const file of this.imports.files.values()) file.value = undefined;
  }

  compile(source: Source): Block {
    return compile(source, this.library.find);
  }

  import(kind: ImportKind, from: string, path: string): Value {
    const file = this.imports.load(from, path);
    if (kind === ImportKind.String) return file.text();
    if (kind === ImportKind.Bytes) {
      file.byteList ??= listOf(Array.from(file.bytes()));
      return file.byteList;
    }
    let value: Lazy;
    try {
      value = this.valueOf(file);
    } catch (error) {
      throw error instanceof StaticError ? new Failure(error.message, error) : error;
    }
    return force(value);
  }

  /** A file's value, not yet forced. Throws its static errors. */
  valueOf(file: ImportedFile): Lazy {
    if (file.value === undefined && file.block === null && file.foundAt.endsWith('.json')) {
      file.value = fromJsonFile(file.text());
    }
    if (file.value === undefined) {
      file.block ??= this.compile(new Source(file.foundAt, file.text(), file.foundAt));
      file.value = delay(file.block, null);
    }
    return file.value;
  }

  externalVariable(name: string): Lazy | undefined {
    if (!this.externalValues.has(name)) {
      const make = this.externalVariables.get(name);
      if (make === undefined) return undefined;
      this.externalValues.set(name, make());
    }
    return this.externalValues.get(name);
  }

  /** `std` as an object. Calls by name do not need it, so most programs never have it made. */
  std(path: string): JsonnetObject {
    let std = this.stdByPath.get(path);
    if (std === undefined) {
      this.sharedStd ??= stdObject(this.library);
      std = sumOf(this.sharedStd, hiddenFields(['thisFile'], [path]));
      this.stdByPath.set(path, std);
    }
    return std;
  }
}

function stdObject(library: Library): JsonnetObject {
  const names = library.names();
  const functions = names.map((name) => deferred(() => (library.find(name) as Builtin).closure()));
  return hiddenFields(
    [...names, ...Object.keys(library.constants)],
    [...functions, ...Object.values(library.constants)],
  );
}

function hiddenFields(names: string[], values: Lazy[]): JsonnetObject {
  return leafOf(new Layer(LayerKind.HiddenData, names, null, true), values);
}
