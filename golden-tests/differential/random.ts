/** A seeded source of choices: a counter, scrambled by multiplying and shifting. */
export class Random {
  private state: number;

  /** Each program has a stream of its own, so that it can be made again without those before it. */
  constructor(seed: number, stream: number) {
    this.state = scramble(scramble(seed) + stream);
  }

  below(limit: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return Math.floor((scramble(this.state) / 2 ** 32) * limit);
  }

  chance(percent: number): boolean {
    return this.below(1000) < percent * 10;
  }

  pick<Choice>(choices: readonly Choice[]): Choice {
    return choices[this.below(choices.length)];
  }

  some<Item>(least: number, most: number, make: (position: number) => Item): Item[] {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, position) => make(position));
  }
}

function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) >>> 0;
}
