// `bytesonnet warm`: runs a command, and for as long as it lives answers its calls of the four drop-in commands.

import { mkdirSync, mkdtempSync, readdirSync, rmdirSync, unlinkSync, writeFileSync } from 'node:fs';
import { availableParallelism, constants, tmpdir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';
import { furtherDescriptors } from '../../system/further-descriptors.ts';
import { reasonOf, UsageError } from '../../system/system-error.ts';
import { ADDRESS_VARIABLE, COMMANDS } from './call.ts';
import { batchClient, shellClient } from './client-script.ts';
import { Dispatcher, type DispatcherOptions } from './dispatcher.ts';
import { runGuest } from './guest.ts';
import { ShellClients } from './shell-clients.ts';
import { listenOnSocket } from './socket.ts';

/** So many calls may be under way at once. Any more run cold. */
const slotsFor = (jobs: number): number => Math.min(128, 24 + 4 * jobs);
/** How long calls in the background have to finish, once the command has ended. */
const GRACE_MS = 500;
/** A longer path of a socket is cut short without a word, and would lead outside the private folder. */
const LONGEST_ADDRESS = 100;

export interface WarmOptions extends Pick<DispatcherOptions, 'responder' | 'threadFile'> {
  readonly jobs?: number;
  /** The file of a real command. */
  readonly scriptOf: (command: string) => string;
}

/** Returns the command's exit code, or dies of the signal that it died of. */
export async function runWarm(words: readonly string[], options: WarmOptions): Promise<number> {
  const { jobs = availableParallelism(), scriptOf } = options;
  const isWindows = process.platform === 'win32';
  const descriptors = [0, 1, 2, ...furtherDescriptors()];
  const folder = privateFolder();
  let ending: number | NodeJS.Signals;
  try {
    const slots = slotsFor(jobs);
    const dispatcher: Dispatcher = new Dispatcher({ ...options, jobs, collectCalls: () => shells?.collect() });
    let shells: ShellClients | null = null;
    try {
      if (!isWindows) shells = new ShellClients(folder, slots, (client) => dispatcher.submit(client, false));
      mkdirSync(join(folder, 'bin'));
      for (const command of COMMANDS) {
        const client = (isWindows ? batchClient : shellClient)({ command, script: scriptOf(command), folder, slots });
        writeFileSync(join(folder, 'bin', isWindows ? `${command}.cmd` : command), client, { mode: 0o700 });
      }
    } catch (cause) {
      throw unusable(cause);
    }
    const address = isWindows ? `\\\\.\\pipe\\${basename(folder)}-${process.pid}` : join(folder, 'socket');
    if (Buffer.byteLength(address) <= LONGEST_ADDRESS)
      listenOnSocket(address, (client) => dispatcher.submit(client, true));
    process.env[ADDRESS_VARIABLE] = address;
    process.env.PATH = `${join(folder, 'bin')}${delimiter}${process.env.PATH ?? '/usr/bin:/bin'}`;
    const shell = process.env.SHELL || process.env.ComSpec || '/bin/sh';
    const guest = runGuest(words.length > 0 ? words : [shell], descriptors);
    shells?.listen();
    ending = await guest;

    dispatcher.stop();
    const deadline = Date.now() + GRACE_MS;
    while (!(dispatcher.isIdle() && shells?.reclaim() !== false) && Date.now() < deadline) {
      await new Promise((resume) => setTimeout(resume, 5));
    }
  } finally {
    remove(folder);
  }
  if (typeof ending === 'number') return ending;
  process.removeAllListeners(ending);
  // Node would start its inspector for the one, and ignores the other.
  if (ending !== 'SIGUSR1' && ending !== 'SIGPIPE') process.kill(process.pid, ending);
  return 128 + constants.signals[ending];
}

/** Only its owner can enter it. */
function privateFolder(): string {
  try {
    if (resolve(tmpdir()).includes(delimiter))
      throw new Error(`PATH cannot hold a folder with ${delimiter} in its name`);
    return mkdtempSync(resolve(tmpdir(), 'bytesonnet-'));
  } catch (cause) {
    throw unusable(cause);
  }
}

function unusable(cause: unknown): UsageError {
  return new UsageError(`ERROR: setting up in ${tmpdir()}: ${reasonOf(cause)}. Set TMPDIR to another folder.`, {
    cause,
  });
}

/** A recursive `rmSync` loads more of Node, and takes several times as long. */
function remove(folder: string): void {
  // A client may be claiming a slot just now.
  for (let attempt = 0; attempt < 3; attempt++) {
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        (entry.isDirectory() ? remove : unlinkSync)(join(folder, entry.name));
      }
      rmdirSync(folder);
      return;
    } catch {}
  }
}
