// `bytesonnet`, on Node.

export type { Location, Position } from '../../compiler/source.ts';
export type { Importer, ImportResult } from '../../vm/session/importer.ts';
export { RuntimeError, type StackFrame, StaticError } from '../errors.ts';
export { type FormatErrorOptions, formatError } from '../format-error.ts';
export { MemoryImporter } from '../memory-importer.ts';
export type { EvaluateOptions, JsonValue, SnippetOptions } from '../options.ts';
export { version } from '../version.ts';
export { type BuildEntry, type BuildOptions, type BuildResult, build, type EntryResult } from './build/index.ts';
export { FileImporter } from './file-importer.ts';
export { type CallOptions, Pool, type PoolLimits, type PoolOptions } from './pool/pool.ts';
export { type Limits, VM, type VMOptions } from './vm.ts';
