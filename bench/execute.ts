// Runs one job and times it. Output goes straight to a file, so that no reader can slow the writer down.

import { spawn } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { parsePeak } from './memory.ts';
import { scratchPath } from './scratch.ts';
import type { Job } from './workloads/workload.ts';

export interface Execution {
  milliseconds: number;
  peakMebibytes?: number;
  /** Holds the stdout of all the job's commands, until the next job runs. */
  outputFile: string;
  fault?: { status: 'fails' | 'timeout'; detail: string };
}

// The first slows every start of Node; the others would change the work.
const UNSET: string[] = ['NODE_EXTRA_CA_CERTS', 'BYTESONNET_CACHE', 'JSONNET_PATH'];

function runProcess(
  command: string[],
  { folder: cwd, environment, inputFile }: Job,
  output: number,
  seconds: number,
): Promise<Omit<Execution, 'outputFile'>> {
  const errorFile = scratchPath('stderr');
  const errors = openSync(errorFile, 'w');
  const input = inputFile === undefined ? 'ignore' : openSync(inputFile, 'r');
  const inherited = Object.entries(process.env).filter(([name]) => !UNSET.includes(name));
  const env = { ...Object.fromEntries(inherited), ...environment };
  return new Promise((resolve) => {
    const start = performance.now();
    // In a process group of its own, so that a timeout reaches the evaluator behind `time` or a wrapper script.
    const child = spawn(command[0], command.slice(1), { cwd, env, stdio: [input, output, errors], detached: true });
    let fault: Execution['fault'];
    const stop = (): void => {
      fault = { status: 'timeout', detail: `over ${seconds} s` };
      try {
        if (child.pid) process.kill(-child.pid, 'SIGKILL');
      } catch {
        child.kill('SIGKILL');
      }
    };
    const timer = setTimeout(stop, seconds * 1000);
    process.on('exit', stop);
    child.on('error', (error) => {
      fault = { status: 'fails', detail: error.message };
    });
    child.on('close', (code, signal) => {
      const milliseconds = performance.now() - start;
      clearTimeout(timer);
      process.off('exit', stop);
      closeSync(errors);
      if (input !== 'ignore') closeSync(input);
      const report = readFileSync(errorFile, 'utf8');
      if (code !== 0)
        fault ??= { status: 'fails', detail: `${signal ?? `exit ${code}`}: ${report.trim().split('\n')[0]}` };
      resolve({ milliseconds, peakMebibytes: parsePeak(report), fault });
    });
  });
}

/** Runs the job's commands one after another, each behind `meter`: the sum of their times, the largest of their peaks. */
export async function execute(job: Job, timeoutSeconds: number, meter: string[] = []): Promise<Execution> {
  job.prepare?.();
  const total: Execution = { milliseconds: 0, outputFile: scratchPath('stdout') };
  const output = openSync(total.outputFile, 'w');
  for (const command of job.commands) {
    const { milliseconds, peakMebibytes, fault } = await runProcess(
      [...meter, ...command],
      job,
      output,
      timeoutSeconds,
    );
    total.milliseconds += milliseconds;
    if (peakMebibytes) total.peakMebibytes = Math.max(total.peakMebibytes ?? 0, peakMebibytes);
    total.fault = fault;
    if (fault) break;
  }
  closeSync(output);
  if (job.duration && !total.fault) total.milliseconds = job.duration();
  return total;
}
