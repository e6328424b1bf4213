import { Bench } from 'tinybench';

/** tinybench's median and median absolute deviation, of durations that were not taken back to back. */
export function summarise(samples: number[]): { median?: number; spread?: number } {
  if (samples.length === 0) return {};
  let next = 0;
  const bench = new Bench({ iterations: samples.length, time: 0, warmup: false, throws: true });
  const [{ result }] = bench
    .add('samples', () => ({ overriddenDuration: samples[next++] }), { async: false })
    .runSync();
  return result.state === 'completed' ? { median: result.latency.p50, spread: result.latency.mad } : {};
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
