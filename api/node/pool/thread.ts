// A thread of a pool. It keeps one VM, and brings it up to date before each task.

import { receiveMessageOnPort } from 'node:worker_threads';
import { workerData } from 'piscina';
import type { ImportResult } from '../../../vm/session/importer.ts';
import { timeoutMessage } from '../../../vm/session/supervision.ts';
import { fail } from '../../../vm/values/failure.ts';
import { VM } from '../vm.ts';
import { MemoryLimit } from './memory-limit.ts';
import {
  type HostReply,
  type Line,
  type Reply,
  type Request,
  type Setup,
  STARTED,
  type State,
  type Task,
} from './messages.ts';
import { HostError, packError } from './packed-errors.ts';

const { options, hasImporter, maxMemoryMiB } = workerData as Setup;
const timeoutMs = options.limits?.timeoutMs ?? Number.POSITIVE_INFINITY;
const memory = maxMemoryMiB === undefined ? undefined : new MemoryLimit(maxMemoryMiB);

let kept: { vm: VM; state: State } | undefined;
let current: Line & { deadline: number };

/** A task of null only wakes the pool. */
export function perform(task: Task | null): Reply | null {
  if (task === null) return null;
  const { method, parameters, state, port, bell } = task;
  try {
    if (memory?.isCrowded()) kept = undefined;
    port.postMessage(STARTED);
    current = { port, bell, deadline: Date.now() + timeoutMs };
    const vm = vmIn(state);
    return { result: Reflect.apply(vm[method], vm, parameters) };
  } catch (error) {
    return { error: packError(error) };
  } finally {
    port.close();
  }
}

function vmIn(state: State): VM {
  // A native function cannot be taken back, should an earlier call arrive after a later one.
  const isUsable = kept !== undefined && kept.state.natives.revision <= state.natives.revision;
  const { vm, state: before } = (isUsable && kept) || { vm: newVM(), state: undefined };
  kept = undefined;
  const differs = (part: keyof State): boolean => before?.[part].revision !== state[part].revision;

  for (const [part, reset] of [
    ['externalVariables', 'extReset'],
    ['topLevelArguments', 'tlaReset'],
  ] as const) {
    if (!differs(part)) continue;
    vm[reset]();
    for (const [setter, name, data] of state[part].entries) vm[setter](name, data as never);
  }
  for (const [name, parameters] of differs('natives') ? state.natives.entries : []) {
    vm.nativeFunction(name, parameters, (...values) => ask({ kind: 'native', name, values }));
  }
  const { revision, entries } = state.invalidations;
  const missed = revision - (before?.invalidations.revision ?? revision);
  if (missed > entries.length) vm.invalidate();
  else if (missed > 0) for (const paths of entries.slice(-missed)) vm.invalidate(paths);

  kept = { vm, state };
  return vm;
}

function newVM(): VM {
  return new VM({
    ...options,
    importer: hasImporter ? { import: (from, path) => ask({ kind: 'import', from, path }) as ImportResult } : undefined,
    onTrace: (line) => void ask({ kind: 'onTrace', line }),
    onWarning: (line) => void ask({ kind: 'onWarning', line }),
    guard: memory?.guard,
  });
}

/** Has the host run one of its functions. */
function ask(request: Request): unknown {
  const { port, bell, deadline } = current;
  Atomics.store(bell, 0, 0);
  port.postMessage(request);
  // The ring for the last reply may come late, and wake this wait.
  while (Atomics.load(bell, 0) === 0) {
    if (Atomics.wait(bell, 0, 0, Math.max(0, deadline - Date.now())) === 'timed-out') fail(timeoutMessage(timeoutMs));
  }
  const reply = receiveMessageOnPort(port)?.message as HostReply;
  if ('result' in reply) return reply.result;
  throw new HostError(reply.message, reply.index);
}
