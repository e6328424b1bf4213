// An output whose name promises another notation than it has.

import { extname } from 'node:path';
import type { Task } from './task.ts';

const NOTATIONS: Readonly<Record<string, string>> = {
  '.json': 'JSON',
  '.yaml': 'YAML',
  '.yml': 'YAML',
  '.toml': 'TOML',
};

/** Warns once of each kind of contradiction. Text may be in any notation. */
export function newEndingCheck(warn: (line: string) => void): (task: Task, files: readonly string[]) => void {
  const seen = new Set<string>();
  return ({ form: { as, format = 'json', stringOutput } }, files) => {
    if (stringOutput && as !== 'stream') return;
    const actual = as === 'stream' ? 'YAML' : format.toUpperCase();
    for (const path of files) {
      const promised = NOTATIONS[extname(path)] ?? actual;
      if (promised === actual || seen.has(actual + promised)) continue;
      seen.add(actual + promised);
      warn(`WARNING: ${path} is named as ${promised}, but its format is ${actual}`);
    }
  };
}
