import type { Of } from '../../compiler/ast/laid-out.ts';
import { withoutLoneSurrogates } from '../../compiler/ast/literals.ts';
import type { Inventory } from './inventory.ts';

/** A line break and the margin, which is that of the first line that is not empty. */
function lineStartOf(text: string): string {
  return (/\n[ \t]+/.exec(text) as RegExpExecArray)[0];
}

export function indentTextBlock(block: Of<'LiteralString'>, lineIndent: number, closeIndent: number): void {
  const { text } = block;
  const lines = text.slice(0, text.lastIndexOf('\n')).replaceAll(lineStartOf(text), `\n${' '.repeat(lineIndent)}`);
  block.text = `${lines}\n${' '.repeat(closeIndent)}|||`;
}

/** Takes carriage returns out of text blocks, and the margin off their empty lines. */
export function tidyTextBlocks({ textBlocks }: Inventory): void {
  for (const block of textBlocks) {
    const { text, value } = block;
    const closeAt = text.lastIndexOf('\n') + 1;
    let lines = withoutLoneSurrogates(text.slice(text.indexOf('\n'), closeAt));
    const isChomped = !value.endsWith('\n');
    // `|||-` before an empty last line says the same as `|||` without it.
    if (text[3] === '-' && !isChomped) lines = lines.slice(0, lines.lastIndexOf('\n', lines.length - 2) + 1);
    if (value !== '') lines = lines.replace(new RegExp(`${lineStartOf(text)}(?=\n)`, 'g'), '\n');
    block.text = `${isChomped ? '|||-' : '|||'}${lines.replaceAll('\r', '')}${text.slice(closeAt)}`;
  }
}
