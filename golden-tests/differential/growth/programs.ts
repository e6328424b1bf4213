// A program of the growth tester: a choice of parts, named `family:start:shape:step:read`.

import type { Random } from '../random.ts';
import { FAMILIES, type Parts, preludeOf, SHAPES } from './parts.ts';

const ROLES = ['family', 'start', 'shape', 'step', 'read'] as const;

export type Program = Readonly<Record<(typeof ROLES)[number], string>>;

/** The programs that have these parts, whatever their others. */
export type Kind = Partial<Program>;

/** Objects have the most ways to go wrong, and the three alphabets share one set of parts. */
const FAMILY_DRAWS = ['object', 'object', 'object', 'array', 'array', 'ascii', 'greek', 'emoji'];

export function generateProgram(random: Random): Program {
  const family = random.pick(FAMILY_DRAWS);
  const { starts, steps, reads } = FAMILIES[family];
  const pick = (parts: Parts): string => random.pick(Object.keys(parts));
  return { family, start: pick(starts), shape: pick(SHAPES), step: pick(steps), read: pick(reads) };
}

export function nameOf(kind: Kind): string {
  return ROLES.map((role) => kind[role] ?? '*').join(':');
}

export function kindNamed(name: string): Kind {
  const words = name.split(':');
  if (words.length !== ROLES.length) throw new Error(`${name} is not of the form ${ROLES.join(':')}.`);
  return Object.fromEntries(ROLES.map((role, at) => [role, words[at]]).filter(([, word]) => word !== '*'));
}

export function isOfKind(program: Program, kind: Kind): boolean {
  return ROLES.every((role) => kind[role] === undefined || kind[role] === program[role]);
}

function partNamed<Part>(parts: Readonly<Record<string, Part>>, role: string, name: string | undefined): Part {
  if (name !== undefined && Object.hasOwn(parts, name)) return parts[name];
  throw new Error(`The ${role} must be one of ${Object.keys(parts).join(', ')}.`);
}

export function programNamed(name: string): Program {
  const program = kindNamed(name) as Program;
  sourceOf(program, 1);
  return program;
}

export function sourceOf({ family, start, shape, step, read }: Program, size: number): string {
  const { starts, steps, reads, summary } = partNamed(FAMILIES, 'family', family);
  return `local n = ${size}, steps = std.range(1, n);
${preludeOf(family)}local start = ${partNamed(starts, 'start', start)};
local step(v, i) = ${partNamed(steps, 'step', step)};
local read(v, i) = ${partNamed(reads, 'read', read)};
local checked(v, i) = assert read(v, i) >= 0; v;
local v = (${partNamed(SHAPES, 'shape', shape)});
[read(v, 1), read(v, n)] + ${summary}
`;
}
