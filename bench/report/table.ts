// The measurements, as text.

import { counted, isCorrect, type Measurement, type Results } from '../results.ts';
import { columns, figure } from './text.ts';

export function describeStatus({ status, detail }: Measurement): string {
  if (status === 'identical') return '';
  if (status === 'differs') return '≠ output differs';
  return detail ? `${status} (${detail.slice(0, 100)})` : status;
}

function spreadOf({ samples, spread = NaN, median = NaN }: Measurement): string {
  return samples.length > 1 && median > 0 ? `±${((spread / median) * 100).toFixed(1)}%` : '-';
}

function stageTable(stages: Measurement[]): string {
  const rows = stages.map((each) => [
    each.workload,
    figure(each.median),
    spreadOf(each),
    isCorrect(each) ? '' : describeStatus(each),
  ]);
  return columns('lrrl', [['Stage', 'Median ms', 'Spread'], ...rows]);
}

function raceTable(results: Results, shown: Measurement[]): string {
  const first = results.contestants[0].name;
  const rows = shown.map((each, index) => [
    shown[index - 1]?.workload === each.workload ? '' : each.workload,
    each.contestant,
    figure(each.median),
    spreadOf(each),
    String(each.samples.length),
    each.median === undefined ? '-' : (each.peakMebibytes?.toFixed(1) ?? 'unknown'),
    figure((each.median ?? NaN) / (counted(results, each.workload, first)?.median ?? NaN), 'x'),
    describeStatus(each),
  ]);
  return columns('llrrrrrl', [
    ['Workload', 'Contestant', 'Median ms', 'Spread', 'Runs', 'Peak MiB', `Time/${first}`],
    ...rows,
  ]);
}

export function renderTable(results: Results): string {
  const { date, machine, contestants, measurements } = results;
  const versions = columns(
    'll',
    contestants.map(({ name, version }) => [name, version || 'version unknown']),
  );
  // The scaling programs have a table of their own.
  const shown = measurements.filter(({ kind }) => kind !== 'scaling');
  const table = shown[0]?.kind === 'stage' ? stageTable(shown) : raceTable(results, shown);
  return `${date.slice(0, 10)}, ${machine}\n${versions}\n\n${table}`;
}
