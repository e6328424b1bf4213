// `bytesonnet/format`: the formatter.

import { layOut } from '../compiler/ast/lay-out.ts';
import type { Node } from '../compiler/ast/nodes.ts';
import { Source } from '../compiler/source.ts';
import { formatFile, formatSource } from '../source-tools/format/format.ts';
import { completeOptions, type FormatOptions } from '../source-tools/format/options.ts';
import { checkString } from './options.ts';

export { defaultOptions, type FormatOptions } from '../source-tools/format/options.ts';

/** Throws a `StaticError` for bad syntax, whose location calls the text `name`. */
export function format(text: string, options: Partial<FormatOptions> & { name?: string } = {}): string {
  const { name = '<snippet>', ...style } = options;
  return formatSource(
    new Source(checkString(name, 'The name'), checkString(text, 'The text'), ''),
    completeOptions(style),
  );
}

/** Formats a tree from `bytesonnet/syntax`, which is not changed. */
export function formatNode(node: Node, options: Partial<FormatOptions> = {}): string {
  return formatFile(layOut(node), completeOptions(options));
}
