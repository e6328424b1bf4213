// A command runs for a moment and is gone, and V8's defaults are for programs that stay.
//
// - Inlining makes optimised code a little faster, but so much slower to make that most of it comes too late.
//   So do four more of TurboFan's passes, to a lesser degree. Inlining only small functions takes an eighth off a
//   loop that makes objects, but adds 3% to real trees.
// - On Node 20 and 22, replacing a running loop compiles the dispatch loop over and over, and can get stuck undoing its work.
//   So the loop is left and entered again instead: see interpreter.ts.
// - On Node 24 and 26, Maglev's code is nearly as quick as TurboFan's, and far cheaper to make. So TurboFan waits 33 times
//   as long as usual, and only a long run pays for it. V8 multiplies that count by the length of a function's bytecode, in
//   32 bits, so it should not be higher.
// - Pretenuring throws the optimised parser away.
// - Nearly all that a program allocates early stays alive, so the young generation should reach its full size at once.
//   Two steps add 5% to real trees, and asking Node's command line for 64 MiB instead of 16 gains nothing.
// - V8's four helper threads are busy optimising for most of a run, and on few cores they crowd out the main thread.
//
// Node 20 and 22 are built without Maglev, and turning it off on 24 and 26 loses. Starting Sparkplug or Maglev sooner,
// dropping further passes, tiering WebAssembly otherwise, and serial or concurrent collection gained nothing.

import { readdirSync, readFileSync } from 'node:fs';
import type { RESTART_VARIABLE } from '../../system/restart-state.ts';

const SHORT_LIFE = '--no-turbo-inlining --no-allocation-site-pretenuring --semi-space-growth-factor=32';
const FEWER_PASSES = '--no-turbo-loop-peeling --no-turbo-escape --no-turbo-store-elimination --no-turbo-splitting';
const WITHOUT_MAGLEV = `${SHORT_LIFE} ${FEWER_PASSES} --no-use-osr`;
const LEAN_MAGLEV = '--no-maglev-inlining --no-maglev-loop-peeling --no-maglev-licm';
const WITH_MAGLEV = `${SHORT_LIFE} ${LEAN_MAGLEV} --invocation-count-for-turbofan=100000`;

/** By V8's major version: those of Node 20, 22, 24 and 26, on each of which its set was measured. */
const FLAGS: Record<string, string> = { 11: WITHOUT_MAGLEV, 12: WITHOUT_MAGLEV, 13: WITH_MAGLEV, 14: WITH_MAGLEV };
/** V8 complains of a flag that it does not know, so a later version gets only the oldest, which helps on all of these. */
const DEFAULT_FLAGS = '--no-turbo-inlining';

const MAJOR = Number.parseInt(process.versions.v8, 10);
const LOW_PRIORITY = 10;
/** Importing its module would take the variable out of the environment before the command has seen it. */
const RESTART: typeof RESTART_VARIABLE = 'BYTESONNET_RESTART';

export function tuneEngine(): void {
  const engine = builtIn<typeof import('node:v8')>('v8');
  engine.setFlagsFromString(FLAGS[MAJOR] ?? DEFAULT_FLAGS);
  // The heap has its size by now. Without the flag, children of every size can use their parent's code cache.
  if (process.env[RESTART] !== undefined) engine.setFlagsFromString('--max-old-space-size=0');
  if (process.platform === 'linux') putMainThreadFirst();
}

/** A number that stands for V8's version, its flags and the processor's features. */
export function engineTag(): number {
  return builtIn<typeof import('node:v8')>('v8').cachedDataVersionTag();
}

/**
 * On Linux each thread has a priority of its own, and those that start later take the main thread's. On a busy machine
 * the helpers would starve while the main thread waits for them, so this is done only if nothing else is running.
 */
function putMainThreadFirst(): void {
  try {
    if (!readFileSync('/proc/loadavg', 'utf8').includes(' 1/')) return;
    const system = builtIn<{ setPriority(thread: number, priority: number, errors: object): void }>('os');
    for (const thread of readdirSync('/proc/self/task').map(Number)) {
      if (thread !== process.pid) system.setPriority(thread, LOW_PRIORITY, {});
    }
  } catch {}
}

/** `node:v8` loads streams and more, which takes a tenth as long as starting Node. Node 20 and 22 have a shorter way. */
function builtIn<Module>(name: 'v8' | 'os'): Module {
  if (MAJOR > 12) return require(`node:${name}`);
  const { noDeprecation } = process;
  // Under --no-deprecation it is read-only, and an assignment would throw.
  Reflect.set(process, 'noDeprecation', true);
  try {
    return (process as unknown as { binding(name: string): Module }).binding(name);
  } catch {
    return require(`node:${name}`);
  } finally {
    Reflect.set(process, 'noDeprecation', noDeprecation);
  }
}
