import type { Inventory } from './inventory.ts';

/** `1_000` becomes `1000`, as in go-jsonnet. */
export function removeDigitSeparators({ numbers }: Inventory): void {
  for (const number of numbers) if (number.text.includes('_')) number.text = number.text.replaceAll('_', '');
}
