// The library: its first call beside the Rust commands, and many calls on one VM beside the C++ addon for Node.

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Contestant, RUST_PEERS } from '../contestants.ts';
import { hashFile } from '../hash.ts';
import { treeWorkloads } from './trees.ts';
import { type Evaluation, evaluationJob, type Job, PROGRAMS_FOLDER, type Workload } from './workload.ts';

const ADDON = '@hanazuki/node-jsonnet';

/** The addon is no dependency of ours. It races where Node can find it, as through `NODE_PATH`. */
export function findAddon(): Contestant[] {
  let main: string;
  try {
    main = require.resolve(ADDON);
  } catch {
    return [];
  }
  const { version } = JSON.parse(readFileSync(join(dirname(main), '../package.json'), 'utf8'));
  return [{ name: ADDON, version, command: [process.execPath, main] }];
}

/** The addon has no command, and so sits out every other kind. */
export function takesPart({ name }: Contestant, { kind }: Workload): boolean {
  return name !== ADDON || kind === 'library';
}

/** `sha256` is of go-jsonnet's outputs for `--tla-code call=0` and onwards, joined. */
function reuse(
  program: string,
  calls: number,
  sha256: string,
  place: () => Pick<Evaluation, 'folder' | 'options'>,
): Workload {
  const job = ({ name, command, runtime }: Contestant): Job | undefined => {
    if (runtime === undefined && name !== ADDON) return undefined;
    const node = runtime ?? command.slice(0, 1);
    const library = [runtime === undefined ? ADDON : 'bytesonnet', command[node.length]];
    const { folder, options } = place();
    const work = [join(PROGRAMS_FOLDER, `${program}.jsonnet`), `${calls}`, ...options.filter((word) => word !== '-J')];
    return {
      folder,
      commands: [[...node, join(PROGRAMS_FOLDER, 'embedding.cjs'), ...library, ...work]],
      check: (outputFile) => hashFile(outputFile) === sha256,
    };
  };
  return { name: `${program}@${calls}`, kind: 'library', job };
}

export function libraryWorkloads(trees?: string): Workload[] {
  const snippet = reuse(
    'embedded-snippet',
    200,
    '667ee768ab4a46a3ffbe6700a183eb003c656019b52aef7f4b65d5aa1b8eb9d0',
    () => ({ folder: PROGRAMS_FOLDER, options: [] }),
  );
  const place = treeWorkloads(trees ?? '').find(({ name }) => name === 'kube-prometheus')?.evaluation;
  if (trees === undefined || place === undefined) return [snippet];
  return [
    snippet,
    reuse('embedded-tree', 10, 'de3bdda7c726cee3798422e100c794a9eeb4f0037467c02abb49ac9559d3fc2c', place),
  ];
}

export const firstCall = (tree: string): string => `${tree}-first-call`;

export function firstCalls(trees: Workload[]): Workload[] {
  return trees.map(({ name, evaluation }) => {
    const describe = evaluation as () => Evaluation;
    const job = (contestant: Contestant): Job | undefined => {
      const { runtime, command } = contestant;
      if (RUST_PEERS.includes(contestant.name)) return evaluationJob(contestant, describe());
      const host = runtime && [...runtime, join(PROGRAMS_FOLDER, 'first-call.cjs'), command[runtime.length]];
      return host && evaluationJob({ ...contestant, command: host }, describe());
    };
    return { name: firstCall(name), kind: 'first-call', job };
  });
}
