import { moveFodder } from '../../compiler/ast/fodder.ts';
import type { Inventory } from './inventory.ts';

/** `a[1::]` becomes `a[1:]`: the printer writes a colon without a step only for the sake of its fodder. */
export function removeSliceColons({ slices }: Inventory): void {
  for (const { step, fodder } of slices) if (step === null) moveFodder(fodder.stepColon, fodder.close);
}
