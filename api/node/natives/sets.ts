// The native functions of other tools. It is loaded on first use.

export interface NativeFunction {
  readonly parameters: readonly string[];
  /** Takes and gives plain data, and throws an error with a clear message. */
  readonly implementation: (...values: unknown[]) => unknown;
}

export interface NativeContext {
  /** Call this before running another program. It throws if that is not allowed. */
  willRunProgram(): void;
}

export function findNative(
  _set: 'tanka' | 'kubecfg',
  name: string,
  _context: NativeContext,
): NativeFunction | undefined {
  return name === 'parseJson'
    ? { parameters: ['json'], implementation: (json) => JSON.parse(json as string) }
    : undefined;
}
