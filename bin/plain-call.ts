import { ADDRESS_VARIABLE } from '../servers/warm/call.ts';
import { jobOf } from './flags/job.ts';
import { readPlainCall } from './flags/plain.ts';
import { reportError } from './report-error.ts';
import { runJob } from './runs/evaluate.ts';

/** Evaluates and ends the process, unless the call is one that needs commander. */
export function runIfPlain(words: readonly string[], hasDialects: boolean): void {
  const call = !hasDialects && process.env[ADDRESS_VARIABLE] ? null : readPlainCall(words);
  if (call === null) return;
  try {
    process.exitCode = runJob(jobOf(call.argument, call.flags, hasDialects));
  } catch (error) {
    process.exitCode = reportError(error);
  }
  process.exit();
}
