// Peak memory comes from the kernel, through `time`. Polling would miss short processes, and a direct child of Node
// starts with Node's own peak on its account.

import { spawnSync } from 'node:child_process';

/** Reads MiB from the end of a process's stderr, where GNU or BSD `time` has written its report. */
export function parsePeak(report: string): number | undefined {
  const gnu = /peak-kibibytes=(\d+)\s*$/.exec(report);
  if (gnu) return Number(gnu[1]) / 1024;
  const bsd = /(\d+) +maximum resident set size/.exec(report);
  if (bsd) return Number(bsd[1]) / (process.platform === 'darwin' ? 1024 * 1024 : 1024);
  return undefined;
}

/** The words to put before a command to have its peak reported; none where no `time` can. */
export function findMemoryMeter(): string[] {
  const gnu = ['-f', 'peak-kibibytes=%M'];
  const meters = [
    ['time', ...gnu],
    ['gtime', ...gnu],
    ['time', '-l'],
  ];
  const works = ([program, ...options]: string[]): boolean =>
    Boolean(parsePeak(spawnSync(program, [...options, 'true'], { encoding: 'utf8' }).stderr ?? ''));
  return meters.find(works) ?? [];
}
