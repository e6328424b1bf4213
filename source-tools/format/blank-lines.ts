import type { Fodder, FodderElement } from '../../compiler/ast/fodder.ts';

export function hasTooManyBlanks({ blanks }: FodderElement, most: number): boolean {
  return blanks > most;
}

export function limitBlankLines(gaps: readonly Fodder[], most: number): void {
  for (const gap of gaps) for (const element of gap) if (hasTooManyBlanks(element, most)) element.blanks = most;
}
