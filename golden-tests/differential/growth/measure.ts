// One run of one evaluator, within limits. GNU time reports processor time, which a busy machine changes little.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';

export interface Evaluator {
  readonly name: string;
  /** With the options that let it recurse deeply. It is to read the program from standard input. */
  readonly command: readonly string[];
}

export interface Measurement {
  /** Null if it failed or was stopped. The other figures then say how far it got. */
  readonly output: string | null;
  readonly seconds: number;
  readonly mebibytes: number;
  /** The limit that it ran under. */
  readonly mostSeconds: number;
}

const MOST_KIBIBYTES = 2 ** 21;

const LIMITED_RUN = `ulimit -c 0; ulimit -t "$0"; ulimit -d ${MOST_KIBIBYTES}; exec env time -f '\\n%U %S %M' "$@"`;

const POLL_MS = 20;
const TICKS_PER_SECOND = 100;

/** `ulimit` goes by whole seconds, and most runs of a peer have told enough in a tenth of one. */
function stopIfPast(timePid: number | undefined, mostSeconds: number): void {
  try {
    const pid = Number.parseInt(readFileSync(`/proc/${timePid}/task/${timePid}/children`, 'utf8'), 10);
    const status = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const afterName = status.slice(status.lastIndexOf(')') + 2).split(' ');
    const [user, system] = afterName.slice(11, 13).map(Number);
    if ((user + system) / TICKS_PER_SECOND > mostSeconds) process.kill(pid, 'SIGKILL');
  } catch {
    // It has not started, or has ended, or this is not Linux.
  }
}

export async function measure({ command }: Evaluator, source: string, mostSeconds: number): Promise<Measurement> {
  const child = spawn('sh', ['-c', LIMITED_RUN, `${Math.max(1, Math.ceil(mostSeconds))}`, ...command], {
    // With that variable, Node reads certificates as it starts.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
  });
  // A command that does not start reads nothing, and its status says so.
  child.stdin.on('error', () => {}).end(source);
  const poll = setInterval(stopIfPast, POLL_MS, child.pid, mostSeconds);
  child.on('exit', () => clearInterval(poll)).on('error', () => clearInterval(poll));
  const [output, report, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  const figures = /\n([\d.]+) ([\d.]+) (\d+)\n$/.exec(report);
  if (figures === null) throw new Error(`The growth tester needs GNU time: ${report.trim()}`);
  if (status === 126 || status === 127) throw new Error(report.split('\n', 1)[0]);
  const [user, system, kibibytes] = figures.slice(1).map(Number);
  return { output: status === 0 ? output : null, seconds: user + system, mebibytes: kibibytes / 1024, mostSeconds };
}
