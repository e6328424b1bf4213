// What every editor on the page has in common. The colours are those of style.css, so they follow light and dark.

import { standardKeymap } from '@codemirror/commands';
import { jsonLanguage } from '@codemirror/lang-json';
import { yamlLanguage } from '@codemirror/lang-yaml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { jsonnetLanguage } from './jsonnet-language.ts';

export const LANGUAGES = { jsonnet: jsonnetLanguage, json: jsonLanguage, yaml: yamlLanguage, text: [] };

const colours = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--faint)' },
  { tag: tags.keyword, color: 'var(--keyword)' },
  { tag: [tags.string, tags.content], color: 'var(--string)' },
  { tag: [tags.number, tags.atom, tags.bool, tags.null, tags.self], color: 'var(--literal)' },
  { tag: tags.propertyName, color: 'var(--field)' },
  { tag: tags.function(tags.variableName), color: 'var(--call)' },
  { tag: tags.heading, fontWeight: 'bold' },
]);

const control = { background: 'var(--paper)', border: '1px solid var(--line)', borderRadius: '4px' };

const theme = EditorView.theme({
  '&': { height: '100%', fontSize: 'var(--code-size)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.55' },
  '.cm-content': { padding: '8px 0', caretColor: 'var(--ink)' },
  '.cm-line': { padding: '0 12px 0 8px' },
  '.cm-gutters': { background: 'var(--paper)', color: 'var(--faint)', border: 'none' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '34px' },
  '.cm-activeLine, .cm-activeLineGutter': { background: 'var(--tint)' },
  '&.cm-focused .cm-matchingBracket, .cm-searchMatch': { background: 'var(--mark)' },
  '.cm-searchMatch-selected': { outline: '1px solid var(--accent)' },
  '.cm-tooltip, .cm-panels': { background: 'var(--shelf)', color: 'var(--ink)', borderColor: 'var(--line)' },
  '.cm-tooltip': { maxWidth: 'min(36rem, 90vw)' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--accent)', color: 'var(--paper)' },
  '.cm-button, .cm-textfield': { ...control, fontSize: 'inherit' },
  '.cm-search [type=checkbox]': { minHeight: '0', verticalAlign: 'middle' },
  '.cm-search [name=select]': { display: 'none' },
  '.cm-diagnostic-error': { borderLeft: '3px solid var(--error)' },
  '.cm-lintRange-error': {
    background: 'var(--error-tint)',
    textDecoration: 'underline wavy var(--error)',
    textDecorationSkipInk: 'none',
    textUnderlineOffset: '3px',
  },
  '.cm-lintPoint:after': { borderBottomColor: 'var(--error)' },
  '.cm-foldGutter .cm-gutterElement': { paddingLeft: '8px' },
  '.cm-foldPlaceholder': { ...control, color: 'var(--faint)' },
});

export function appearance(label: string): Extension {
  return [
    theme,
    syntaxHighlighting(colours),
    highlightSpecialChars(),
    keymap.of(searchKeymap),
    EditorView.contentAttributes.of({ 'aria-label': label }),
  ];
}

/** Text that can be moved through, selected and searched by keyboard, but not changed. */
export function viewer(label: string): Extension {
  return [
    appearance(label),
    EditorState.readOnly.of(true),
    keymap.of(standardKeymap),
    EditorView.contentAttributes.of({ inputmode: 'none' }),
  ];
}

/** Replaces only the part that differs, so that the cursor and the scroll position stay. */
export function replaceText(view: EditorView, text: string): void {
  const old = view.state.doc.toString();
  const next = view.state.toText(text).toString();
  if (old === next) return;
  const shorter = Math.min(old.length, next.length);
  let head = 0;
  while (head < shorter && old[head] === next[head]) head++;
  let tail = 0;
  while (tail < shorter - head && old.at(-1 - tail) === next.at(-1 - tail)) tail++;
  view.dispatch({ changes: { from: head, to: old.length - tail, insert: next.slice(head, next.length - tail) } });
}
