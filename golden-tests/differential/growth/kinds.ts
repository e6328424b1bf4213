// Finds what faulty programs have in common, so that a hundred reports with one cause read as one.

import { isOfKind, type Kind, type Program } from './programs.ts';

export interface Group {
  readonly kind: Kind;
  readonly members: Program[];
  /** How many of the programs that were tried are of this kind, faulty or not. */
  readonly tried: number;
}

/** The family with one other part, or two. */
function kindsOf({ family, ...parts }: Program): Kind[] {
  const singles = Object.entries(parts).map(([role, name]): Kind => ({ family, [role]: name }));
  return [...singles, ...singles.flatMap((one, at) => singles.slice(at + 1).map((other) => ({ ...one, ...other })))];
}

/** Again and again, takes the kind that explains the most faults and takes in the fewest sound programs. */
export function groupByKind(faulty: readonly Program[], all: readonly Program[]): Group[] {
  const groups: Group[] = [];
  const merit = ({ members, tried }: Group): number => members.length ** 2 / tried;
  for (let left = faulty; left.length > 0; ) {
    const candidates = left.flatMap(kindsOf).map((kind) => ({
      kind,
      members: left.filter((program) => isOfKind(program, kind)),
      tried: all.filter((program) => isOfKind(program, kind)).length,
    }));
    const best = candidates.reduce((one, other) => (merit(other) > merit(one) ? other : one));
    groups.push(best);
    left = left.filter((program) => !best.members.includes(program));
  }
  return groups;
}
