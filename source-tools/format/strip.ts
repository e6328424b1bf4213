import type { Fodder, FodderElement } from '../../compiler/ast/fodder.ts';
import type { File } from '../../compiler/ast/laid-out.ts';
import { gapsOf } from './gaps.ts';
import type { FormatOptions } from './options.ts';

export function strip(file: File, { stripComments, stripAllButComments, stripEverything }: FormatOptions): void {
  if (stripComments) {
    for (const gap of gapsOf(file)) {
      for (const element of gap.splice(0)) if (element.kind === 'LineEnd') gap.push({ ...element, comment: [] });
    }
  } else if (stripAllButComments) {
    file.root = { kind: 'LiteralNull', start: 0, end: 0, fodder: { token: gapsOf(file).flat().flatMap(onItsOwnLine) } };
    file.finalFodder = [];
  } else if (stripEverything) {
    for (const gap of gapsOf(file)) gap.length = 0;
  }
}

/** A comment at the end of a line of code goes with the code, as in go-jsonnet. */
function onItsOwnLine({ kind, comment }: FodderElement): Fodder {
  return kind === 'LineEnd' ? [] : [{ kind: 'Paragraph', blanks: 0, indent: 0, comment }];
}
