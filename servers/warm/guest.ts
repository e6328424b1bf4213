// The command that `bytesonnet warm` runs. To whoever started us, it should seem that they had started that.

import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { writeMessage } from '../../system/descriptors.ts';
import { codeOf } from '../../system/system-error.ts';

/** A terminal sends these to the command itself, and a second Ctrl-C often means "do not clean up". */
const FROM_TERMINAL: readonly NodeJS.Signals[] = ['SIGINT', 'SIGQUIT'];
const PASSED_ON: readonly NodeJS.Signals[] = [...FROM_TERMINAL, 'SIGTERM', 'SIGHUP', 'SIGUSR1', 'SIGUSR2'];

/** As a shell has them. */
const NOT_FOUND = 127;
const NOT_EXECUTABLE = 126;

export class Guest {
  private child: ChildProcess | null = null;

  /** From here on a signal does not end this process. One that comes early is heard once the command has started. */
  constructor() {
    for (const signal of process.platform === 'win32' ? (['SIGINT'] as const) : PASSED_ON) {
      process.on(signal, () => {
        if (!FROM_TERMINAL.includes(signal) || !hasTerminal()) this.child?.kill(signal);
      });
    }
  }

  /** Gives its exit code, or the signal that ended it. `descriptors` are those to pass on, by their numbers. */
  run([program, ...words]: readonly string[], descriptors: (number | 'ignore')[]): Promise<number | NodeJS.Signals> {
    const refuse = (error: unknown): number => {
      const isMissing = codeOf(error) === 'ENOENT' || program === '';
      writeMessage(`ERROR: ${program}: ${isMissing ? 'command not found' : `it cannot be run (${codeOf(error)})`}\n`);
      return isMissing ? NOT_FOUND : NOT_EXECUTABLE;
    };
    return new Promise<number | NodeJS.Signals>((resolve, reject) => {
      const child = spawn(program, words, { stdio: descriptors });
      this.child = child;
      child.on('exit', (code, signal) => resolve(code ?? (signal as NodeJS.Signals)));
      child.on('error', (error) => child.pid === undefined && reject(error));
    }).catch(refuse);
  }
}

function hasTerminal(): boolean {
  try {
    if (process.platform !== 'win32') closeSync(openSync('/dev/tty', 'r'));
    return true;
  } catch {
    return false;
  }
}
