// From what the VM's side has found to plain data, with lines and columns.

import type { Source } from '../../compiler/source.ts';
import type { Origin as FoundOrigin } from '../../vm/provenance/origins.ts';
import type { Removal } from '../../vm/provenance/removals.ts';
import type { Step as FoundStep, Maker, Place } from '../../vm/provenance/term.ts';
import { isText } from '../../vm/values/values.ts';
import type { Excerpt, Explanation, Origin, Step, ValueSource } from './explanation.ts';

const LONGEST_CODE = 100;
/** Of a longer line, only so much is shown before the place. */
const LONGEST_LEAD = 50;
const NOWHERE: Excerpt = { location: null, code: '', library: false };

export class Publisher {
  private readonly folder: string;
  private readonly variableSources: ReadonlyMap<Source, Maker>;

  constructor(entry: Source, variableSources: ReadonlyMap<Source, Maker>) {
    this.folder = entry.path.replace(/[^\\/]*$/, '');
    this.variableSources = variableSources;
  }

  origin(origin: FoundOrigin): Origin {
    const steps = origin.steps.map((step) => this.step(step));
    const inputs = origin.inputs.map((input) => this.origin(input));
    return { ...this.source(origin), steps, inputs, partial: origin.isPartial };
  }

  step({ kind, name, place }: FoundStep): Step {
    return { kind, name, ...this.excerpt(place) };
  }

  removal({ by, lost }: Removal): Omit<Explanation, 'path'> {
    const source: ValueSource = { kind: 'removed', name: by.name, ...this.excerpt(by.place) };
    const origin: Origin = { ...source, steps: [], inputs: [], partial: false };
    return { sources: [source], origin, overridden: lost.map((step) => this.step(step)) };
  }

  private source({ maker, place, value }: FoundOrigin): ValueSource {
    if (maker === null) return { kind: 'unknown', ...this.excerpt(place) };
    if (maker.kind === 'external variable' || maker.kind === 'top-level argument') return { ...maker, ...NOWHERE };
    if (maker.kind !== 'literal') return { ...maker, ...this.excerpt(place) };
    const variable = place === null ? undefined : this.variableSources.get(place.source);
    if (variable !== undefined) return { ...variable, ...NOWHERE };
    if (isText(value)) return { ...maker, value: value.toString(), ...this.excerpt(place) };
    return { ...maker, ...(value === null || typeof value !== 'object' ? { value } : {}), ...this.excerpt(place) };
  }

  private excerpt(place: Place | null): Excerpt {
    // In a dialect, what comes from another file has an empty span.
    if (place === null || (place.end === 0 && place.source.text !== '')) return NOWHERE;
    const { source, start, end } = place;
    // A project may itself lie under a folder of that name.
    const path = source.path.startsWith(this.folder) ? source.path.slice(this.folder.length) : source.path;
    return {
      location: source.locate(start, end),
      // A variable's code may hold secrets besides the value that was asked for.
      code: this.variableSources.has(source) ? '' : codeAt(place),
      library: /(^|[\\/])vendor[\\/]/.test(path),
    };
  }
}

function codeAt({ source: { text }, start, end }: Place): string {
  const before = text.slice(Math.max(0, start - 4 * LONGEST_CODE), start);
  const lead = before.slice(before.lastIndexOf('\n') + 1).trimStart();
  const onward = text.slice(start, start + 4 * LONGEST_CODE);
  const lineEnd = onward.indexOf('\n', end - start);
  const rest = onward.slice(0, lineEnd < 0 ? undefined : lineEnd).replace(/\s*\n\s*/g, ' ');
  const isLong = lead.length > LONGEST_LEAD && lead.length + rest.length > LONGEST_CODE;
  return clipped(`${isLong ? `…${lead.slice(-LONGEST_LEAD / 2)}` : lead}${rest}`.trimEnd(), LONGEST_CODE);
}

export function clipped(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest - 1).replace(/[\ud800-\udbff]$/, '')}…` : text;
}
