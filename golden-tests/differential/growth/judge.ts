// Whether a program costs far more here than on the better peer. A peer runs only if its figures could matter.

import { type Evaluator, type Measurement, measure } from './measure.ts';
import { type Program, sourceOf } from './programs.ts';

/** We may take twice what the better peer takes, and this much more. */
const SPARE_SECONDS = 0.3;
const SPARE_MEBIBYTES = 120;

const MOST_SECONDS = 2;

export interface Evaluators {
  readonly ours: Evaluator;
  readonly reference: Evaluator;
  /** The reference is among them. The one that is usually quickest comes first. */
  readonly peers: readonly Evaluator[];
}

/** `unmatched`: we did not end within the limits, and neither did a peer. */
export type Verdict = 'within' | 'slower' | 'hungrier' | 'different' | 'unmatched';

export class Trial {
  readonly program: Program;
  private readonly evaluators: Evaluators;
  private readonly sizes: readonly [small: number, large: number];
  /** By evaluator and size. */
  private readonly runs = new Map<string, Measurement>();

  constructor(program: Program, size: number, evaluators: Evaluators) {
    this.program = program;
    this.evaluators = evaluators;
    this.sizes = [size, 10 * size];
  }

  /** Output is compared wherever the reference has run, and with `alwaysCompare` it runs at least at the small size. */
  async judge(alwaysCompare: boolean): Promise<Verdict> {
    const [small, large] = this.sizes;
    if (alwaysCompare) await this.run(this.evaluators.reference, small, MOST_SECONDS / 2);
    let verdict = await this.verdictAt(large);
    if (verdict === 'unmatched') {
      const atSmall = await this.verdictAt(small);
      if (atSmall !== 'within') verdict = atSmall;
    }
    return (await this.differsAt(small)) || (await this.differsAt(large)) ? 'different' : verdict;
  }

  /** A line for each evaluator, with its figures at both sizes. */
  async growth(): Promise<string[]> {
    const lines: string[] = [];
    for (const evaluator of [this.evaluators.ours, ...this.evaluators.peers]) {
      const figures: string[] = [];
      for (const size of this.sizes) {
        const { output, seconds, mebibytes } = await this.run(evaluator, size);
        const ending = output === null ? ' (did not end)' : '';
        figures.push(`n = ${size}: ${seconds.toFixed(2)} s, ${mebibytes.toFixed(0).padStart(4)} MiB${ending}`);
      }
      lines.push(`${evaluator.name.padEnd(10)}  ${figures.join('   ')}`);
    }
    return lines;
  }

  private async verdictAt(size: number): Promise<Verdict> {
    const ours = await this.run(this.evaluators.ours, size);
    if (ours.output !== null && ours.seconds <= SPARE_SECONDS && ours.mebibytes <= SPARE_MEBIBYTES) return 'within';
    // Where only time is in doubt, a peer that takes half of ours has nothing more to tell.
    const onlyTime = ours.output !== null && ours.mebibytes <= SPARE_MEBIBYTES;
    let mostSeconds = onlyTime ? (ours.seconds - SPARE_SECONDS) / 2 : MOST_SECONDS;
    let better: Measurement | null = null;
    for (const peer of this.evaluators.peers) {
      const theirs = await this.run(peer, size, mostSeconds);
      if (theirs.output === null || (better !== null && theirs.seconds >= better.seconds)) continue;
      better = theirs;
      mostSeconds = Math.min(mostSeconds, theirs.seconds);
      if (ours.seconds > 2 * theirs.seconds + SPARE_SECONDS) return 'slower';
    }
    if (better !== null && ours.mebibytes > 2 * better.mebibytes + SPARE_MEBIBYTES) return 'hungrier';
    if (ours.output !== null) return 'within';
    return better === null ? 'unmatched' : 'slower';
  }

  private async differsAt(size: number): Promise<boolean> {
    const expected = this.runs.get(`${this.evaluators.reference.name} ${size}`)?.output ?? null;
    if (expected === null) return false;
    const { output, seconds, mostSeconds } = await this.run(this.evaluators.ours, size);
    // To fail early is to differ. To be stopped is to be slow.
    return output === null ? seconds < mostSeconds / 2 : output !== expected;
  }

  private async run(evaluator: Evaluator, size: number, mostSeconds = MOST_SECONDS): Promise<Measurement> {
    const key = `${evaluator.name} ${size}`;
    const known = this.runs.get(key);
    if (known !== undefined && (known.output !== null || known.mostSeconds >= mostSeconds)) return known;
    const measurement = await measure(evaluator, sourceOf(this.program, size), mostSeconds);
    this.runs.set(key, measurement);
    return measurement;
  }
}
