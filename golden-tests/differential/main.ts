// Compares generated programs with go-jsonnet, and prints each difference, shrunk.

import { Command, InvalidArgumentError } from 'commander';
import { ourOutcome, Reference } from '../outcome.ts';
import { compareAll, type Verdict, verdictAlone } from './compare.ts';
import { generateProgram } from './programs.ts';
import { Random } from './random.ts';
import { render, shrink, type Tree } from './tree.ts';

const PROGRAMS_PER_PROCESS = 500;

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

function report(position: number, tree: Tree, reference: Reference): void {
  const program = shrink(tree, (smaller) => {
    const ours = ourOutcome(smaller);
    return !ours.startsWith('! <stdin>') && verdictAlone(smaller, ours, reference) === 'different';
  });
  console.log(
    `Program ${position}: ${program}\ngo-jsonnet: ${reference.outcome(program)}bytesonnet: ${ourOutcome(program)}`,
  );
}

const command: Command = new Command('npm run differential --')
  .option('--binary <path>', 'go-jsonnet (default: $GO_JSONNET)')
  .option('--seed <number>', 'the same seed gives the same programs', wholeNumber, 1)
  .option('--count <number>', 'how many programs to try', wholeNumber, 10_000)
  .parse();

try {
  const { binary, seed, count } = command.opts();
  const reference = new Reference(binary);
  const counts: Partial<Record<Verdict, number>> = { different: 0 };
  for (let first = 0; first < count; first += PROGRAMS_PER_PROCESS) {
    const length = Math.min(PROGRAMS_PER_PROCESS, count - first);
    const trees = Array.from({ length }, (_, offset) => generateProgram(new Random(seed, first + offset)));
    for (const [offset, verdict] of compareAll(trees.map(render), reference).entries()) {
      counts[verdict] = (counts[verdict] ?? 0) + 1;
      if (verdict === 'timed out') console.log(`Program ${first + offset} timed out: ${render(trees[offset])}`);
      if (verdict === 'different') report(first + offset, trees[offset], reference);
    }
  }
  console.log(`${count} programs from seed ${seed}:`, counts);
  process.exitCode = counts.different === 0 ? 0 : 1;
} catch (error) {
  command.error((error as Error).message);
}
