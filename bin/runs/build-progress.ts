// What `bytesonnet build` tells its user. Diffs go to standard output, and all else to standard error.

import { writeMessage } from '../../system/descriptors.ts';
import { writeOutput } from '../../system/output.ts';
import type { BuildResult, EntryResult } from '../../workspace/build/options.ts';

const BAR_WIDTH = 30;
const REDRAW_MS = 80;
const CLEAR_LINE = '\r\x1b[K';
const SLOWEST_SHOWN = 3;

export class Progress {
  /** A terminal gets a bar, and anything else a line for each entry that is written. */
  private readonly hasBar: boolean;
  private drawnAt: number | null = null;

  constructor(hasBar: boolean) {
    this.hasBar = hasBar;
  }

  /** Prints above the bar. */
  say(text: string): void {
    writeMessage((this.drawnAt === null ? '' : CLEAR_LINE) + text);
    this.drawnAt = null;
  }

  entry({ entry, output, status, cached, error, diff }: EntryResult, done: number, total: number): void {
    if (cached) return;
    const line = `[${done}/${total}] ${status} ${output}`;
    if (error !== undefined) this.say(`${line}, from ${entry}\n${error}`);
    else if (diff !== undefined) {
      this.say(`${line}\n`);
      writeOutput(undefined, [Buffer.from(diff)]);
    } else if (status === 'built' && !this.hasBar) this.say(`${line}\n`);
    if (!this.hasBar || Date.now() - (this.drawnAt ?? 0) < REDRAW_MS) return;
    const filled = Math.round((BAR_WIDTH * done) / total);
    writeMessage(`${CLEAR_LINE}${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${done}/${total}`);
    this.drawnAt = Date.now();
  }

  summary({ entries, durationMs }: BuildResult, check: boolean): void {
    const tally = (status: EntryResult['status']): string =>
      `${entries.filter((each) => each.status === status).length} ${status}`;
    const evaluated = entries.filter(({ cached }) => !cached);
    const counts = `${tally(check ? 'drifted' : 'built')}, ${tally('unchanged')}, ${tally('failed')}`;
    this.say(`${counts} in ${duration(durationMs)} (${evaluated.length} evaluated)\n`);
    if (evaluated.length < 2) return;
    const slowest = evaluated.sort((first, second) => second.durationMs - first.durationMs).slice(0, SLOWEST_SHOWN);
    this.say(`Slowest: ${slowest.map((each) => `${each.output} ${duration(each.durationMs)}`).join(', ')}\n`);
  }
}

function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${milliseconds} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}
