import { formatLocation, type Location } from '../compiler/source.ts';
import { messageOf } from '../vm/values/failure.ts';
import { decodeUtf8, encodeUtf8 } from '../vm/values/utf8.ts';
import { RuntimeError, type StackFrame, StaticError } from './errors.ts';

export interface FormatErrorOptions {
  /** Use ANSI colours. Off by default. */
  color?: boolean;
  /** The most frames to show; the middle of a longer trace is left out. 0 shows all. The default is the VM's. */
  maxTrace?: number;
  /** Add the source line with the place marked, the output path and the nearest name. The default is `color`. */
  context?: boolean;
}

type Paint = (style: number, text: string) => string;

const RED = 31;
const CYAN = 36;
const FAINT = 2;

/** How much of a long line is shown before the place, and from it on. */
const BEFORE = 60;
const AFTER = 100;

/** An error as the commands print it. The first line is go-jsonnet's. */
export function formatError(error: unknown, options: FormatErrorOptions = {}): string {
  const { color = false, context = color } = options;
  const paint: Paint = (style, text) => (color ? `\x1b[${style}m${text}\x1b[0m` : text);
  if (error instanceof StaticError) {
    const head = `${paint(RED, error.message)}\n`;
    if (error.excerpt === '') return head;
    return context ? head + staticContext(error, paint) : `${head}\n${error.excerpt}\n\n`;
  }
  if (!(error instanceof RuntimeError)) return `${paint(RED, messageOf(error))}\n`;
  return [
    `${paint(RED, `RUNTIME ERROR: ${error.message}`)}\n`,
    context ? runtimeContext(error, paint) : '',
    trace(error.frames, options.maxTrace ?? error.details.maxTrace ?? 20),
    placesTried(error.cause),
  ].join('');
}

function trace(frames: readonly StackFrame[], maxTrace: number): string {
  const lines = (some: readonly StackFrame[]): string =>
    some
      .map(({ name, location }) => (location ? `\t${formatLocation(location)}\t${name}\n` : `\t${name}\t\n`))
      .join('');
  if (maxTrace === 0 || frames.length <= maxTrace) return lines(frames);
  const inner = Math.floor(maxTrace / 2);
  return `${lines(frames.slice(0, inner))}\t...\n${lines(frames.slice(inner - maxTrace))}`;
}

/** The file importer lists them on its error. */
function placesTried(cause: unknown): string {
  const tried = (cause as { tried?: unknown } | null | undefined)?.tried;
  return Array.isArray(tried) ? `Looked for:\n${tried.map((path) => `\t${path}\n`).join('')}` : '';
}

function staticContext({ location, excerpt, suggestion }: StaticError, paint: Paint): string {
  return `\n${marked(location, excerpt.split('\n')[0], paint)}${hint(suggestion, paint)}\n`;
}

function runtimeContext({ frames, details, cause }: RuntimeError, paint: Paint): string {
  if (cause instanceof StaticError && cause.excerpt !== '') return staticContext(cause, paint);
  const { excerpt, outputPath, suggestion } = details;
  const location = frames.find((frame) => frame.location !== null)?.location;
  const text = [
    location && excerpt ? marked(location, excerpt, paint) : '',
    hint(suggestion, paint),
    outputPath === undefined ? '' : `  While writing ${paint(CYAN, printable(clipped(outputPath)))}\n`,
  ].join('');
  return text === '' ? '' : `\n${text}\n`;
}

function hint(suggestion: string | undefined, paint: Paint): string {
  return suggestion === undefined ? '' : `  Did you mean ${paint(CYAN, printable(suggestion))}?\n`;
}

/** A source line, and beneath it a row of carets. */
function marked({ file, begin, end }: Location, line: string, paint: Paint): string {
  const bytes = encodeUtf8(line.replace(/\r$/, ''));
  const last = end.line === begin.line ? end.column - 1 : bytes.length;
  const part = (from: number, to: number): string => printable(decodeUtf8(bytes.subarray(from, to)));
  let before = part(0, begin.column - 1);
  if (before.length > BEFORE) before = `…${before.slice(-BEFORE)}`;
  const inside = clipped(part(begin.column - 1, last));
  const number = `${begin.line}`;
  const gutter = (label: string): string => paint(FAINT, `  ${label.padStart(number.length)} | `);
  return [
    `  ${paint(FAINT, `${file}:${begin.line}:${begin.column}`)}\n`,
    `${gutter(number)}${before}${inside}${clipped(part(last, bytes.length))}\n`,
    `${gutter('')}${' '.repeat(width(before))}${paint(RED, '^'.repeat(Math.max(1, width(inside))))}\n`,
  ].join('');
}

function clipped(text: string): string {
  return text.length > AFTER ? `${text.slice(0, AFTER)}…` : text;
}

/** Source text must not steer the terminal. */
function printable(text: string): string {
  return text.replaceAll('\t', '    ').replace(/[\x00-\x1f\x7f-\x9f]/g, '\ufffd');
}

/** In a terminal's columns: none for a combining mark, and two for East Asian letters and emoji. */
function width(text: string): number {
  const wide = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/g;
  return text.replace(/[\u0300-\u036f\ufeff]/g, '').replace(wide, '  ').length;
}
