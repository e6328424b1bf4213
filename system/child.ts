// Both ends of a command that starts again with another heap: see restart.ts.

import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, unlinkSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { history, STDERR, STDIN, STDOUT, writeAll } from './descriptors.ts';
import { furtherDescriptors } from './further-descriptors.ts';
import { heapFlag, isHeapAbort, MEBIBYTE, outOfMemory, usableMemory } from './memory.ts';
import { RESTART_VARIABLE, type RestartState } from './restart-state.ts';

const loadCollector = (): typeof import('./collector.ts') => require('./collector.ts');

/** Returns the child's exit code. */
export function runAgain(limit: number | undefined): number {
  const spentMs = limit === undefined ? process.uptime() * 1000 : 0;
  // What the first attempt made is garbage now, and the child needs the room.
  if (limit === undefined) loadCollector().releaseMemory();
  const further = furtherDescriptors();
  // The child's own standard error is for V8's last words. Its messages go to a descriptor after all others.
  const capture = openCapture();
  const restartState: RestartState = {
    parent: process.pid,
    messages: history.messages,
    spentMs,
    heldBytes: process.memoryUsage.rss(),
    standardError: 3 + further.length,
  };
  const words = [...process.execArgv, heapFlag(limit), ...process.argv.slice(1)];
  const { status, signal, stderr, error } = spawnSync(process.execPath, words, {
    stdio: [history.standardInput === null ? STDIN : 'pipe', STDOUT, capture?.writer ?? 'pipe', ...further, STDERR],
    input: history.standardInput ?? undefined,
    env: { ...process.env, [RESTART_VARIABLE]: JSON.stringify(restartState) },
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  const captured = capture?.finish() ?? stderr;
  if (error !== undefined) throw error;
  const isAbort = status !== 0 && isHeapAbort(captured.toString());
  if (isAbort || signal === 'SIGKILL') throw outOfMemory(limit);
  writeAll(STDERR, [captured]);
  return status ?? 128 + constants.signals[signal as NodeJS.Signals];
}

/** A file without a name. Node's pipes to a child are sockets, which it could not open as `/dev/stderr`. */
function openCapture(): { writer: number; finish(): Buffer } | undefined {
  const path = join(tmpdir(), `bytesonnet-${Math.random().toString(36).slice(2)}`);
  try {
    const writer = openSync(path, 'ax', 0o600);
    const reader = openSync(path, 'r');
    unlinkSync(path);
    const finish = (): Buffer => {
      const contents = readFileSync(reader);
      closeSync(reader);
      closeSync(writer);
      return contents;
    };
    return { writer, finish };
  } catch {
    return undefined;
  }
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
