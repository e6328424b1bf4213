// The programs that sjsonnet's authors measure themselves by. Each leans on one part of the language or of `std`.

import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { checkedOut } from './trees.ts';
import { evaluationWorkload, type Workload } from './workload.ts';

/**
 * The hash of go-jsonnet's output for each. It crashes on large_string_template and lazy_array_slice_remove, whose
 * hashes are those on which jrsonnet and rsjsonnet agree.
 */
const HASHES: Record<string, string> = JSON.parse(readFileSync(join(__dirname, 'suite.json'), 'utf8'));
const FOLDER = 'databricks+sjsonnet/bench/resources';

const nameOf = (path: string): string => `sjsonnet-${basename(path, '.jsonnet')}`;

export const SUITE: string[] = Object.keys(HASHES).map(nameOf);

export function suiteWorkloads(root: string): Workload[] {
  return Object.entries(HASHES).map(([path, sha256]) =>
    evaluationWorkload({ name: nameOf(path), kind: 'suite' }, () => ({
      folder: checkedOut(root, join(FOLDER, dirname(path))),
      options: ['-s', '1000000'],
      entries: [basename(path)],
      sha256,
    })),
  );
}
