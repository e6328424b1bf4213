import type { Of } from '../../compiler/ast/laid-out.ts';
import { quoted, withoutLoneSurrogates } from '../../compiler/ast/literals.ts';
import type { Inventory } from './inventory.ts';
import type { FormatOptions } from './options.ts';

/** What stands between a literal's quotes, with its escapes as they were written. */
export function contentOf({ style, text, value }: Of<'LiteralString'>): string {
  return style === 'single' || style === 'double' ? text.slice(1, -1) : value;
}

const NEEDS_THOUGHT = /[\0-\x1f\x7f-\x9f\\'"\ud800-\udfff]/;

/** A string gets the quotes that it does not contain, and the shortest escapes. One that contains both is left alone. */
export function restyleStrings({ strings }: Inventory, stringStyle: FormatOptions['stringStyle']): void {
  const preferred = stringStyle === 'double' ? '"' : "'";
  for (const literal of strings) {
    const { style, value } = literal;
    if (style !== 'single' && style !== 'double') literal.text = withoutLoneSurrogates(literal.text);
    else if (stringStyle === 'leave') continue;
    else if (literal.text.length === value.length + 2 && !NEEDS_THOUGHT.test(value)) {
      if (style !== stringStyle) literal.text = preferred + value + preferred;
    } else if (!value.includes("'") || !value.includes('"')) {
      const quote = value.includes("'") ? '"' : value.includes('"') ? "'" : preferred;
      literal.text = quoted(withoutLoneSurrogates(value), quote);
    }
  }
}
