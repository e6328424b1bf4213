// A plan is a Jsonnet file that lists entries.

import { HeapExhausted } from '../../system/memory.ts';
import { UsageError } from '../../system/system-error.ts';
import { checkInputFile } from '../input.ts';
import type { Settings, Variable } from '../settings.ts';
import type { Workspace } from '../workspace.ts';
import type { BuildEntry } from './options.ts';

const FIELDS = ['entry', 'output', 'extVars', 'tlas', 'format', 'split', 'string', 'yamlStream', 'extension'];
const FORMATS = ['json', 'yaml', 'toml'];

export function readPlan(path: string, settings: Settings, workspace: Workspace): BuildEntry[] {
  checkInputFile(path);
  let items: unknown;
  try {
    items = workspace.evaluate(settings, path, (vm) => vm.evaluateFile(path, { as: 'value' }));
  } catch (error) {
    if (!(error instanceof HeapExhausted)) throw error;
    throw new UsageError(`RUNTIME ERROR: out of memory: the plan ${path} needs more than Node's heap.`);
  }
  if (!Array.isArray(items))
    throw new UsageError(`ERROR: ${path}: a plan must be an array of { ${FIELDS.join(', ')} }`);
  return items.map((item, index) => entryOf(item, `${path}: item ${index}`));
}

function entryOf(item: unknown, place: string): BuildEntry {
  const refuse = (reason: string): never => {
    throw new UsageError(`ERROR: ${place}: ${reason}`);
  };
  const object = (value: unknown, what: string): Record<string, unknown> =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? (value as Record<string, unknown>)
      : refuse(`${what} must be an object`);
  const path = (value: unknown, what: string): string =>
    typeof value === 'string' && value !== '' ? value : refuse(`${what} must be a path`);
  const variables = (values: unknown, what: string): Record<string, Variable> =>
    Object.fromEntries(
      Object.entries(object(values, what)).map(([name, value]) => [
        name,
        typeof value === 'string' ? value : { value },
      ]),
    );

  const fields = object(item, 'it');
  const unknown = Object.keys(fields).find((name) => !FIELDS.includes(name));
  if (unknown !== undefined) refuse(`${JSON.stringify(unknown)} is not one of ${FIELDS.join(', ')}`);
  const { entry, output, extVars, tlas, format, extension } = fields;
  const flag = (name: string): boolean | undefined => {
    const value = fields[name];
    return value === undefined || typeof value === 'boolean' ? value : refuse(`${name} must be true or false`);
  };
  if (format !== undefined && !FORMATS.includes(format as string))
    refuse(`format must be one of ${FORMATS.join(', ')}`);
  if (extension !== undefined && typeof extension !== 'string') refuse('extension must be a string');
  return {
    entry: path(entry, 'entry'),
    output: output === undefined ? undefined : path(output, 'output'),
    extVars: extVars === undefined ? undefined : variables(extVars, 'extVars'),
    tlas: tlas === undefined ? undefined : variables(tlas, 'tlas'),
    format: format as BuildEntry['format'],
    split: flag('split'),
    stringOutput: flag('string'),
    yamlStream: flag('yamlStream'),
    extension: extension as string | undefined,
  };
}
