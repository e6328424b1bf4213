// "Who set this value?"

import { index } from '../vm/machine/operators.ts';
import { readField } from '../vm/objects/fields.ts';
import { type Contribution, contributionsTo } from '../vm/provenance/contributions.ts';
import { Failure, fail } from '../vm/values/failure.ts';
import { describePath, type Path } from '../vm/values/paths.ts';
import { Closure, JsonnetObject, List, typeName, type Value } from '../vm/values/values.ts';
import type { VMOptions } from './options.ts';
import { documentsOf, type Outcome } from './results.ts';

const MOST_LINES = 4;
const LONGEST_LINE = 120;
const MOST_REFERENCES = 20;

/** The report on the value at `path`. Nothing beside the path is evaluated. */
export function explanationOf(path: Path, options: VMOptions): Outcome<string> {
  const document = documentsOf({ ...options, trailingNewline: true }, {});
  let write: (() => void) | undefined;
  let shown = '';
  let sections: string[] = [];
  return {
    consumer: (root) => () => {
      const values = valuesAlong(root, path);
      const value = values[path.length];
      if (value instanceof Closure) shown = 'a function\n';
      else {
        write ??= document.consumer(value);
        if (shown === '') write();
        shown = document.result() as string;
      }
      sections = sectionsFor(path, values);
    },
    result: () => [path.length === 0 ? shown : `${describePath(path)} = ${shown}`, ...sections].join('\n'),
  };
}

/** The root, and the value after each step. */
function valuesAlong(root: Value, path: Path): Value[] {
  const values = [root];
  for (const [depth, step] of path.entries()) {
    const outer = values[depth];
    try {
      if (typeof step === 'string' && outer instanceof JsonnetObject) values.push(readField(outer, step));
      else if (typeof step === 'number' && outer instanceof List) values.push(index(outer, step));
      else {
        const where = depth === 0 ? "The program's value" : describePath(path.slice(0, depth));
        fail(`${where} is of type ${typeName(outer)}, and has no ${describePath([step])}.`);
      }
    } catch (thrown) {
      if (thrown instanceof Failure)
        for (const member of path.slice(0, depth + 1).reverse()) thrown.trace.push({ member });
      throw thrown;
    }
  }
  return values;
}

/** The nearest field, the fields that it reads in turn, and those further out whose definitions compete. */
function sectionsFor(path: Path, values: readonly Value[]): string[] {
  const sections: string[] = [];
  let hasSource = false;
  for (let depth = path.length - 1; depth >= 0; depth--) {
    const step = path[depth];
    if (typeof step === 'number') continue;
    let contributions = contributionsTo(values[depth] as JsonnetObject, step);
    if (hasSource && contributions.length < 2) continue;
    const title = depth === path.length - 1 ? '' : `On the way, ${describePath(path.slice(0, depth + 1))}:\n`;
    sections.push(title + contributions.map(describe).join(''));
    if (hasSource) continue;
    hasSource = contributions[0].place !== null;
    for (let hops = 0; hops < MOST_REFERENCES; hops++) {
      const reference = contributions[0].reference();
      if (reference === null) break;
      readField(reference.object, reference.name);
      contributions = contributionsTo(reference.object, reference.name);
      sections.push(
        `That reads ${clipped(reference.text.replace(/\s+/g, ' '))}:\n${contributions.map(describe).join('')}`,
      );
    }
  }
  return sections;
}

function describe({ standing, place, through }: Contribution): string {
  const note = through.length === 0 ? '' : `, through ${through.map((name) => `std.${name}`).join(' and ')}`;
  const head = `  ${standing.padEnd('overridden'.length)}  `;
  if (place === null) return `${head}data without source text${note}\n`;
  const { source, span } = place;
  const { line } = source.position(span.start);
  const margin = /^[ \t]*/.exec(source.line(line))?.[0] ?? '';
  const lines = source.text.slice(span.start, span.end).split(/\r?\n/, MOST_LINES + 1);
  if (lines.length > MOST_LINES) lines.splice(MOST_LINES - 1, 2, '  …');
  const excerpt = lines.map((text) => (text.startsWith(margin) ? text.slice(margin.length) : text));
  return `${head}${source.name}:${line}${note}\n${excerpt.map((text) => `${' '.repeat(head.length + 2)}${clipped(text)}\n`).join('')}`;
}

function clipped(text: string): string {
  return text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}…` : text;
}
