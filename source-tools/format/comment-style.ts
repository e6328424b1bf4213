import type { Fodder, FodderElement } from '../../compiler/ast/fodder.ts';
import type { FormatOptions } from './options.ts';

type Style = FormatOptions['commentStyle'];

export function hasOtherStyle({ comment }: FodderElement, style: Style): boolean {
  return comment.length === 1 && style !== 'leave' && comment[0].startsWith(style === 'hash' ? '//' : '#');
}

/** `#!` lines stay until some other line has ended. */
export function restyleComments(gaps: readonly Fodder[], style: Style): void {
  let isAtTop = true;
  for (const gap of gaps) {
    for (const element of gap) {
      if (element.kind === 'Interstitial' || (isAtTop && element.comment[0]?.startsWith('#!'))) continue;
      isAtTop = false;
      if (hasOtherStyle(element, style))
        element.comment = [element.comment[0].replace(/#|\/\//, style === 'hash' ? '#' : '//')];
    }
  }
}
