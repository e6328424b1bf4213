// What the parser shares with the tools that read and write trees.

import { FIXED_WORDS } from './words.ts';

/** How many expressions may stand one inside another. Every pass over a tree has the stack for this many. */
export const MAX_NESTING = 1000;

/** The binary operators, from those that bind most loosely. */
const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< <= > >= in', '<< >>', '+ -', '* / %'];

export const UNARY_PRECEDENCE = LEVELS.length + 1;

/** By word: how tightly a binary operator binds, from 1 up. */
export const PRECEDENCES = new Uint8Array(FIXED_WORDS.length);
for (const [level, operators] of LEVELS.entries()) {
  for (const operator of operators.split(' ')) PRECEDENCES[FIXED_WORDS.indexOf(operator)] = level + 1;
}

/** 0 for what is no binary operator. */
export function precedenceOf(operator: string): number {
  return PRECEDENCES[FIXED_WORDS.indexOf(operator)] ?? 0;
}
