// Values to JSON text in one pass: a field is written as soon as it is computed, and no tree stands between.

import { Failure, fail, STACK_EXCEEDED } from '../failure.ts';
import { frameLimit } from '../interpreter.ts';
import { force } from '../laziness.ts';
import { formatNumber } from '../numbers.ts';
import { shapeOf } from '../objects/arrange.ts';
import { open, readDefinition } from '../objects/fields.ts';
import type { Listing } from '../objects/shape.ts';
import { Closure, isText, JsonnetObject, List, type Text, type Value } from '../values.ts';
import { quote } from './quote.ts';

/** How JSON, or a notation like it, is spelt. */
export interface JsonStyle {
  readonly indent: string;
  readonly newline: string;
  readonly comma: string;
  readonly colon: string;
  /** What stands between the brackets of an empty container. Null means the line breaks that a full one would have. */
  readonly emptiness: string | null;
  /** Null, false and true. */
  readonly keywords: readonly [string, string, string];
  /** Assertions are checked even for an object that has no field to show. */
  readonly opensEmptyObjects: boolean;
  readonly tooDeep: string;
  quote(text: string): string;
  number(number: number): string;
  refuseFunction(path: string[]): string;
}

export const OUTPUT_STYLE: JsonStyle = {
  indent: '   ',
  newline: '\n',
  comma: ',',
  colon: ': ',
  emptiness: ' ',
  keywords: ['null', 'false', 'true'],
  opensEmptyObjects: true,
  tooDeep: STACK_EXCEEDED,
  quote,
  number: formatNumber,
  refuseFunction: () => "couldn't manifest function as JSON",
};

const ONE_LINE_STYLE: JsonStyle = { ...OUTPUT_STYLE, indent: '', newline: '', comma: ', ' };

/** A sink gets text in pieces of about this length, so that the whole may be longer than a string can be. */
const CHUNK_LENGTH = 1 << 16;

export type Sink = (chunk: string) => void;

/** What `'' + value` gives. */
export function toText(value: Value): Text {
  if (typeof value === 'number') return formatNumber(value);
  return isText(value) ? value : toJson(value, ONE_LINE_STYLE);
}

export function toJson(value: Value, style: JsonStyle): string {
  return new JsonWriter(value, style, null).write();
}

/** One depth of nesting: its punctuation, which is made once, and the container that is being written there. */
class Level {
  list: List | null = null;
  object: JsonnetObject | null = null;
  listing: Listing | null = null;
  keys: readonly string[] | null = null;
  next = 0;
  count = 0;
  inner: Level | null = null;
  readonly outer: Level | null;
  readonly depth: number;
  /** What goes before the first member, and before each of the others. */
  readonly first: string;
  readonly later: string;
  readonly closesList: string;
  readonly closesObject: string;

  constructor(outer: Level | null, style: JsonStyle) {
    const margin = outer === null ? style.newline : outer.first;
    this.outer = outer;
    this.depth = outer === null ? 1 : outer.depth + 1;
    this.first = margin + style.indent;
    this.later = style.comma + this.first;
    this.closesList = `${margin}]`;
    this.closesObject = `${margin}}`;
  }
}

export class JsonWriter {
  private text = '';
  private level: Level | null = null;
  private started = false;
  private readonly root: Value;
  private readonly style: JsonStyle;
  private readonly sink: Sink | null;

  constructor(root: Value, style: JsonStyle, sink: Sink | null) {
    this.root = root;
    this.style = style;
    this.sink = sink;
  }

  /** Returns the text that has not gone to the sink. After a suspension, another call goes on where this one stopped. */
  write(): string {
    try {
      if (!this.started) this.text = this.begin(this.root);
      this.started = true;
      while (this.level !== null) this.writeMembers(this.level);
    } catch (thrown) {
      if (thrown instanceof Failure) this.describePath(thrown);
      throw thrown;
    }
    return this.text;
  }

  /** Writes members until one is a container with members of its own, or until the end. */
  private writeMembers(level: Level): void {
    const { list, object, keys, count } = level;
    for (let index = level.next; index < count; index++) {
      const value =
        object === null
          ? force((list as List).at(index))
          : readDefinition(object, (level.listing as Listing).definitions[index]);
      const text = typeof value === 'string' ? this.style.quote(value) : this.begin(value);
      const margin = index === 0 ? level.first : level.later;
      this.text += keys === null ? margin + text : margin + keys[index] + text;
      level.next = index + 1;
      if (this.text.length > CHUNK_LENGTH && this.sink !== null) {
        this.sink(this.text);
        this.text = '';
      }
      if (this.level !== level) return;
    }
    this.text += object === null ? level.closesList : level.closesObject;
    this.level = level.outer;
  }

  /** The text of a scalar or an empty container; or an opening bracket, having moved into the container. */
  private begin(value: Value): string {
    const { style } = this;
    if (typeof value === 'number') return style.number(value);
    if (typeof value === 'boolean') return style.keywords[value ? 2 : 1];
    if (value === null) return style.keywords[0];
    if (value instanceof JsonnetObject) {
      const listing = (style.opensEmptyObjects ? open(value) : shapeOf(value)).listing(false);
      if (listing.names.length === 0) return `{${this.emptiness()}}`;
      this.enter(null, value, listing, listing.names.length);
      return '{';
    }
    if (value instanceof List) {
      if (value.length === 0) return `[${this.emptiness()}]`;
      this.enter(value, null, null, value.length);
      return '[';
    }
    return value instanceof Closure ? fail(style.refuseFunction(this.path())) : style.quote(value.toString());
  }

  private enter(list: List | null, object: JsonnetObject | null, listing: Listing | null, count: number): void {
    const outer = this.level;
    let level = outer === null ? null : outer.inner;
    if (level === null) {
      level = new Level(outer, this.style);
      if (level.depth > frameLimit()) fail(this.style.tooDeep);
      if (outer !== null) outer.inner = level;
    }
    level.list = list;
    level.object = object;
    level.listing = listing;
    level.keys = listing === null ? null : this.keysOf(listing);
    level.next = 0;
    level.count = count;
    this.level = level;
  }

  private keysOf(listing: Listing): readonly string[] {
    const { style } = this;
    const isUsual = style.quote === quote && style.colon === OUTPUT_STYLE.colon;
    if (isUsual && listing.keys !== null) return listing.keys;
    const keys: string[] = [];
    for (const name of listing.names) keys.push(style.quote(name) + style.colon);
    if (isUsual) listing.keys = keys;
    return keys;
  }

  private emptiness(): string {
    const { emptiness, newline } = this.style;
    return emptiness ?? newline + (this.level === null ? newline : this.level.first);
  }

  /** The levels from the innermost outwards, each with the index of the member that is being written. */
  private *members(): Generator<[Level, number]> {
    for (let level = this.level; level !== null; level = level.outer) {
      yield [level, level === this.level ? level.next : level.next - 1];
    }
  }

  private path(): string[] {
    return Array.from(this.members(), ([{ listing }, index]) => listing?.names[index] ?? `${index}`).reverse();
  }

  private describePath({ trace }: Failure): void {
    for (const [{ listing }, index] of this.members()) {
      trace.push(listing === null ? `Array element ${index}` : `Field ${quote(listing.names[index])}`);
    }
  }
}
