// What only Node has.

import { type BuildResult, build, FileImporter, type JsonValue, Pool, type PoolOptions, VM } from 'bytesonnet';
import { Cjson } from 'bytesonnet/cjson';

const options: PoolOptions = { threads: 2, libraryPaths: ['vendor'], limits: { maxMemoryMiB: 64, importRoots: ['.'] } };
const pool: Pool = new Pool(options).tlaValue('n', 1);

export const data: Promise<JsonValue> = pool.evaluateFile('main', { as: 'value', signal: AbortSignal.timeout(1) });
export const vm: VM = new VM({ importer: new FileImporter(['vendor']) });
export const built: Promise<BuildResult> = build({ outDir: 'out', entries: ['main'] });
export const text: string = new Cjson('{}', true).deserializeAsString();

// @ts-expect-error: only a pool can limit memory
new VM({ limits: { maxMemoryMiB: 64 } });
