// Both ends of a command that starts again with another heap: see restart.ts.

import { spawnSync } from 'node:child_process';
import { constants } from 'node:os';
import { history, STDERR, STDIN, STDOUT, writeAll } from './descriptors.ts';
import { heapFlag, isHeapAbort, MEBIBYTE, outOfMemory, usableMemory } from './memory.ts';
import { RESTART_VARIABLE, type RestartState } from './restart-state.ts';

/** Returns the child's exit code. */
export function runAgain(limit: number | undefined): number {
  const spentMs = limit === undefined ? process.uptime() * 1000 : 0;
  const restartState: RestartState = { parent: process.pid, messages: history.messages, spentMs };
  const words = [...process.execArgv, heapFlag(limit), ...process.argv.slice(1)];
  // The child's own standard error is for V8's last words. Its messages go to a descriptor of their own.
  const { status, signal, stderr, error } = spawnSync(process.execPath, words, {
    stdio: [history.standardInput === null ? STDIN : 'pipe', STDOUT, 'pipe', STDERR],
    input: history.standardInput ?? undefined,
    env: { ...process.env, [RESTART_VARIABLE]: JSON.stringify(restartState) },
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  if (error !== undefined) throw error;
  const isAbort = status !== 0 && isHeapAbort(stderr.toString());
  if (isAbort || signal === 'SIGKILL') throw outOfMemory(limit);
  writeAll(STDERR, [stderr]);
  return status ?? 128 + constants.signals[signal as NodeJS.Signals];
}

/** V8 watches the heap. This watches what is outside it, above all the output. */
export function childGuard(limit: number | undefined, parent: number): () => void {
  const machine = usableMemory();
  return () => {
    // Whoever ended the parent meant to end this too.
    if (process.ppid !== parent) process.exit(1);
    const { arrayBuffers, rss } = process.memoryUsage();
    if (rss > machine * 0.85) throw outOfMemory(undefined);
    if (limit !== undefined && arrayBuffers > limit * MEBIBYTE) throw outOfMemory(limit);
  };
}
