// The project's speed targets, each beside what was measured.

import { REFERENCE, RUST_PEERS } from '../contestants.ts';
import { counted, type Results, workloadsOf } from '../results.ts';
import { geometricMean } from '../statistics.ts';
import { cachedBuild, firstBuild, GENERATED_FLEET, GENERATED_FLEET_ALONE } from '../workloads/builds.ts';
import { FORMATTER_ROWS } from '../workloads/formatter.ts';
import { firstCall } from '../workloads/library.ts';
import { editedTree, parallelLoop, TRIVIAL_LOOP, warmLoop } from '../workloads/loops.ts';
import { SCALING_PROGRAMS } from '../workloads/scaling.ts';
import { SUITE } from '../workloads/suite.ts';
import { MANIFEST } from '../workloads/trees.ts';
import { clusterGrowth, dialectGrowth, fleetGrowth, type Growth, scalingGrowth } from './growth.ts';
import { columns, figure } from './text.ts';

export interface Target {
  measure: string;
  target: string;
  /** NaN where the run does not give the figure. */
  measured: number;
  unit: string;
  /** `partial` is a figure from only some of the workloads or peers that the target names. */
  verdict: 'met' | 'MISSED' | 'partial' | 'not measured';
}

type Relation = '≥' | '≤' | '<';

const namesOf = (wanted: string): string[] =>
  MANIFEST.workloads.filter(({ kind }) => kind === wanted).map(({ name }) => name);
const TREES: string[] = namesOf('tree');
/** Each of their entries configures the libraries anew, so they share code but hardly any values. */
const UNSHARED_FLEETS = ['mimir-clusters', 'kube-prometheus-examples'];
const FLEETS: string[] = namesOf('fleet').filter((name) => !UNSHARED_FLEETS.includes(name));

function judge(measure: string, measured: number, relation: Relation, limit: number, unit: string = 'x'): Target {
  const holds = { '≥': measured >= limit, '≤': measured <= limit, '<': measured < limit }[relation];
  const verdict = Number.isNaN(measured + limit) ? 'not measured' : holds ? 'met' : 'MISSED';
  return {
    measure,
    measured,
    unit,
    verdict,
    target: `${relation} ${unit === 'x' ? limit + unit : figure(limit, unit)}`,
  };
}

function partialUnless(complete: boolean, target: Target): Target {
  return complete || target.verdict === 'not measured' ? target : { ...target, verdict: 'partial' };
}

function missedIf(failed: boolean, target: Target): Target {
  return failed ? { ...target, measure: `${target.measure} (ours fails or differs)`, verdict: 'MISSED' } : target;
}

function growthTargets(title: string, growths: Growth[], expected: number, limit: number): Target[] {
  const failed = growths.some(({ fault }) => fault);
  return (['time', 'memory'] as const).flatMap((resource) =>
    (['whole', 'aboveEmpty'] as const).map((basis) => {
      const ratio = (growth?: Growth): number => growth?.[resource][basis] ?? NaN;
      const known = growths
        .filter((each) => !Number.isNaN(ratio(each)))
        .sort((left, right) => ratio(right) - ratio(left));
      let measure = `${title}: ${resource}, ${basis === 'whole' ? 'whole process' : 'above empty'}`;
      if (expected > 1 && known.length > 0) measure += `, worst of ${known.length} (${known[0].name})`;
      const target = judge(measure, ratio(known[0]), '≤', limit);
      return missedIf(failed, partialUnless(known.length === expected || target.verdict === 'MISSED', target));
    }),
  );
}

export function targetsOf(results: Results, ours: string): Target[] {
  const time = (workload: string, name: string = ours): number => counted(results, workload, name)?.median ?? NaN;
  const peak = (workload: string, name: string = ours): number =>
    counted(results, workload, name)?.peakMebibytes ?? NaN;
  const failed = (...workloads: string[]): boolean =>
    results.measurements.some(
      (each) => each.contestant === ours && workloads.includes(each.workload) && !counted(results, each.workload, ours),
    );
  const bothRaced = RUST_PEERS.every((peer) => results.contestants.some(({ name }) => name === peer));
  const rustTime = (workload: string): number => {
    const times = RUST_PEERS.map((peer) => time(workload, peer)).filter((each) => !Number.isNaN(each));
    return times.length > 0 ? Math.min(...times) : NaN;
  };
  const againstRust = (workload: string): number => time(workload) / rustTime(workload);
  const againstReference = (workload: string): number => time(workload) / time(workload, REFERENCE);
  const overAll = (
    workloads: string[],
    what: string,
    measure: string,
    ratio: (tree: string) => number,
    relation: Relation,
    limit: number,
    peersRaced: boolean,
  ): Target => {
    const ratios = workloads.map(ratio).filter((each) => !Number.isNaN(each));
    const target = judge(
      `${ratios.length} of ${workloads.length} ${what}, geometric mean: ${measure}`,
      geometricMean(ratios),
      relation,
      limit,
    );
    return missedIf(failed(...workloads), partialUnless(peersRaced && ratios.length === workloads.length, target));
  };
  const beatsRust = (name: string): Target =>
    missedIf(
      failed(name),
      partialUnless(bothRaced, judge(`${name}: time / faster Rust peer's`, againstRust(name), '<', 1)),
    );
  const suiteTarget = (): Target => {
    const shares = SUITE.map((name) => ({ name, share: time(name) / (1.5 * rustTime(name) + 2 * time('trivial')) }))
      .filter(({ share }) => !Number.isNaN(share))
      .sort((left, right) => right.share - left.share);
    const within = shares.filter(({ share }) => share <= 1).length;
    const measure = `sjsonnet's programs: time / (1.5 Rust peer + 2 trivial), ${within} of ${SUITE.length} within, worst ${shares[0]?.name}`;
    const target = judge(measure, shares[0]?.share ?? NaN, '≤', 1);
    return missedIf(failed(...SUITE), partialUnless(bothRaced && shares.length === SUITE.length, target));
  };
  const memory = (tree: string): Target =>
    missedIf(
      failed(tree),
      judge(
        `${tree}: peak above empty Node, against ${REFERENCE}'s peak`,
        peak(tree) - peak('empty'),
        '≤',
        peak(tree, REFERENCE),
        ' MiB',
      ),
    );
  const againstEmpty = (name: string, limit: number): Target =>
    missedIf(failed(name), judge(`${name}: time / empty Node script's`, time(name) / time('empty'), '≤', limit));
  const fleetTargets = (name: string): Target[] => {
    const [fleet] = fleetGrowth(results, ours, name);
    const growth = (what: string, ratio: number | undefined, limit: number): Target =>
      missedIf(Boolean(fleet?.fault), judge(`1,000 to 10,000 ${name}: ${what}`, ratio ?? NaN, '≤', limit));
    return [growth('time', fleet?.time.whole, 10), growth('peak memory', fleet?.memory.whole, 1.5)];
  };
  const programCount = Object.values(SCALING_PROGRAMS).flatMap(Object.keys).length;
  return [
    overAll(
      TREES,
      'trees',
      `times as fast as ${REFERENCE}`,
      (tree) => time(tree, REFERENCE) / time(tree),
      '≥',
      16,
      true,
    ),
    overAll(TREES, 'trees', "time / faster Rust peer's (the goal is 0.8)", againstRust, '≤', 1.15, bothRaced),
    overAll(TREES.map(firstCall), 'trees', "library's first call / Rust peer", againstRust, '≤', 1.45, bothRaced),
    suiteTarget(),
    beatsRust('realistic2'),
    beatsRust('object-fibonacci'),
    againstEmpty('trivial', 1.5),
    ...TREES.map(memory),
    ...growthTargets('scaling, n to 10n', scalingGrowth(results, ours), programCount, 20),
    ...growthTargets('cluster, 10x to 100x', clusterGrowth(results, ours), 1, 10),
    overAll(
      FLEETS.map(firstBuild),
      'fleets',
      'first build / Rust peer under xargs -P2',
      againstRust,
      '≤',
      0.55,
      bothRaced,
    ),
    ...UNSHARED_FLEETS.map(firstBuild).map(beatsRust),
    overAll(
      FLEETS.map(warmLoop),
      'fleets',
      'warm loop / Rust peer (the goal is 0.33)',
      againstRust,
      '≤',
      0.65,
      bothRaced,
    ),
    overAll(FLEETS.map(parallelLoop), 'fleets', 'warm / Rust peer, under xargs -P2', againstRust, '≤', 0.8, bothRaced),
    overAll(namesOf('loop').map(warmLoop), 'small loops', `warm / ${REFERENCE}`, againstReference, '≤', 0.8, true),
    missedIf(failed(TRIVIAL_LOOP), judge(`trivial calls: warm / ${REFERENCE}`, againstReference(TRIVIAL_LOOP), '≤', 1)),
    overAll(TREES.map(editedTree), 'trees', 'warm call after an edit / Rust peer', againstRust, '≤', 0.6, bothRaced),
    ...FLEETS.map((name) => againstEmpty(cachedBuild(name), 3)),
    ...[GENERATED_FLEET, GENERATED_FLEET_ALONE].flatMap(fleetTargets),
    ...FORMATTER_ROWS.map((name) =>
      missedIf(failed(name), judge(`${name}: time / ${REFERENCE}'s`, againstReference(name), '≤', 1)),
    ),
    ...dialectGrowth(results, ours).map(({ name, fault, time }) =>
      missedIf(fault !== '', judge(`10,000 to 100,000 references, ${name}: time`, time.whole, '≤', 10)),
    ),
  ];
}

export function renderTargets(results: Results): string[] {
  if (workloadsOf(results, 'startup').length === 0) return [];
  return results.contestants
    .filter(({ ours }) => ours)
    .map(({ name }) => {
      const targets = targetsOf(results, name);
      const shown = targets.filter(({ measured, verdict }) => verdict !== 'not measured' || !Number.isNaN(measured));
      const rows = shown.map((each) => [each.measure, figure(each.measured, each.unit), each.target, each.verdict]);
      const table = columns('lrrl', [[`Targets for ${name}`, 'Measured', 'Target'], ...rows]);
      const absent = targets.length - shown.length;
      return absent > 0 ? `${table}\n${absent} more need workloads or peers that were not in this run.` : table;
    });
}
