// How time and memory grow when the input grows tenfold.

import { counted, isCorrect, type Results, workloadsOf } from '../results.ts';
import { FLEET_SIZES } from '../workloads/builds.ts';
import { DIALECT_SIZES } from '../workloads/dialects.ts';
import { SCALING_SIZES } from '../workloads/scaling.ts';
import { describeStatus } from './table.ts';
import { columns, figure } from './text.ts';

// A smaller excess over the empty script is noise, and would make any ratio at all as a divisor.
const RESOLUTION = { median: 5, peakMebibytes: 4 } as const;

export interface Growth {
  name: string;
  /** What went wrong at either size, or nothing. */
  fault: string;
  time: Ratio;
  memory: Ratio;
}

/** NaN stands for what was not measured. */
export interface Ratio {
  small: number;
  large: number;
  whole: number;
  aboveEmpty: number;
}

function growthOf(results: Results, contestant: string, name: string, sizes: (string | number)[]): Growth[] {
  const workloads = sizes.map((size) => `${name}@${size}`);
  const raced = results.measurements.filter(
    (each) => each.contestant === contestant && workloads.includes(each.workload),
  );
  if (raced.length === 0) return [];
  const ratio = (measure: 'median' | 'peakMebibytes'): Ratio => {
    const floor = RESOLUTION[measure];
    const [small, large, empty] = [...workloads, 'empty'].map(
      (each) => counted(results, each, contestant)?.[measure] ?? NaN,
    );
    return {
      small,
      large,
      whole: large / small,
      aboveEmpty: Math.max(large - empty, floor) / Math.max(small - empty, floor),
    };
  };
  const faulty = raced.find((each) => !isCorrect(each));
  return [{ name, fault: faulty ? describeStatus(faulty) : '', time: ratio('median'), memory: ratio('peakMebibytes') }];
}

export function scalingGrowth(results: Results, contestant: string): Growth[] {
  const programs = new Set(workloadsOf(results, 'scaling').map((name) => name.split('@')[0]));
  return [...programs].flatMap((name) => growthOf(results, contestant, name, SCALING_SIZES));
}

export function clusterGrowth(results: Results, contestant: string): Growth[] {
  return growthOf(results, contestant, 'cluster', ['10x', '100x']);
}

export function fleetGrowth(results: Results, contestant: string, name: string): Growth[] {
  return growthOf(results, contestant, name, FLEET_SIZES);
}

export function dialectGrowth(results: Results, contestant: string): Growth[] {
  return ['cjson', 'structured-json'].flatMap((name) => growthOf(results, contestant, name, DIALECT_SIZES));
}

export function renderGrowth(results: Results): string[] {
  const cells = ({ small, large, whole, aboveEmpty }: Ratio): string[] => [
    figure(small),
    figure(large),
    figure(whole, 'x'),
    figure(aboveEmpty, 'x'),
  ];
  const headings = (unit: string): string[] => [`n ${unit}`, `10n ${unit}`, 'Whole', 'Above empty'];
  return results.contestants.flatMap(({ name }) => {
    const rows = scalingGrowth(results, name).map((each) => [
      each.name,
      ...cells(each.time),
      ...cells(each.memory),
      each.fault,
    ]);
    const heading = [`Scaling of ${name}, n = ${SCALING_SIZES[0]}`, ...headings('ms'), ...headings('MiB')];
    return rows.length > 0 ? [columns('lrrrrrrrrl', [heading, ...rows])] : [];
  });
}
