// V8's strings are ropes, but reading a single character joins a rope up, and code points can only be counted by a
// scan. A loop that grows a string and looks at it between steps would be quadratic. So a long string that is built by
// `+` or by slicing keeps its code points in a buffer, from the first time that it is measured or indexed. Its
// descendants share the buffer and grow it in place at either end.

const FROM_CODE_POINT_BATCH = 4096;

/** Code points at positions `low` to `high`. Positions may be negative, and keep their meaning as the buffer grows. */
class Points {
  low = 0;
  high = 0;
  private data = new Int32Array(0);
  /** The index in `data` of position 0. */
  private origin = 0;

  at(position: number): number {
    return this.data[this.origin + position];
  }

  decode(from: number, to: number): string {
    let text = '';
    for (let at = from; at < to; at += FROM_CODE_POINT_BATCH) {
      const end = Math.min(to, at + FROM_CODE_POINT_BATCH);
      text += Reflect.apply(String.fromCodePoint, null, this.data.subarray(this.origin + at, this.origin + end));
    }
    return text;
  }

  copy(from: number, to: number): Points {
    const copy = new Points();
    copy.data = this.data.slice(this.origin + from, this.origin + to);
    copy.high = to - from;
    return copy;
  }

  /** Adds text at `position` and returns its end, or null if something else is there already. */
  append(position: number, text: string): number | null {
    this.reserve(0, text.length);
    let next = position;
    for (let index = 0; index < text.length; index++, next++) {
      const point = text.codePointAt(index) as number;
      if (point > 0xffff) index++;
      if (next === this.high) this.data[this.origin + this.high++] = point;
      else if (this.at(next) !== point) return null;
    }
    return next;
  }

  /** Adds text before `position` and returns its start, or null if something else is there already. */
  prepend(position: number, text: string): number | null {
    this.reserve(text.length, 0);
    let next = position;
    for (let index = text.length - 1; index >= 0; index--, next--) {
      if ((text.charCodeAt(index) & 0xfc00) === 0xdc00) index--;
      const point = text.codePointAt(index) as number;
      if (next === this.low) this.data[this.origin + --this.low] = point;
      else if (this.at(next - 1) !== point) return null;
    }
    return next;
  }

  private reserve(before: number, after: number): void {
    const { data, origin, low, high } = this;
    const roomBefore = origin + low;
    const roomAfter = data.length - origin - high;
    if (before <= roomBefore && after <= roomAfter) return;
    const used = high - low;
    const front = before > roomBefore ? before + used : roomBefore;
    this.data = new Int32Array(front + used + (after > roomAfter ? after + used : roomAfter));
    this.data.set(data.subarray(origin + low, origin + high), front);
    this.origin = front - low;
  }
}

/** The string is `prefix`, then the points from `from` to `to`, then `suffix`. */
export class LongString {
  /** The whole, as a rope. Null for a slice and what is built on it, until someone needs it. */
  private text: string | null;
  private prefix: string;
  private points: Points | null;
  private from: number;
  private to: number;
  private suffix: string;

  constructor(text: string | null, prefix: string, points: Points | null, from: number, to: number, suffix: string) {
    this.text = text;
    this.prefix = prefix;
    this.points = points;
    this.from = from;
    this.to = to;
    this.suffix = suffix;
  }

  static of(text: string): LongString {
    return new LongString(text, '', null, 0, 0, text);
  }

  toString(): string {
    this.text ??= this.prefix + (this.points as Points).decode(this.from, this.to) + this.suffix;
    return this.text;
  }

  /** How much of the string is in the buffer. */
  measured(): number {
    return this.to - this.from;
  }

  surround(before: string, after: string): LongString {
    const text = this.text === null ? null : before + this.text + after;
    if (this.points === null) return LongString.of(text as string);
    return new LongString(text, before + this.prefix, this.points, this.from, this.to, this.suffix + after);
  }

  /** In code points. */
  length(): number {
    if (this.prefix !== '' || this.suffix !== '') this.absorb();
    return this.to - this.from;
  }

  slice(from: number, to: number): LongString {
    this.length();
    return new LongString(null, '', this.points, this.from + from, this.from + to, '');
  }

  /** Moves the prefix and the suffix into the buffer, or into a copy if another string has grown it differently. */
  private absorb(): void {
    let points = this.points ?? new Points();
    let from = points.prepend(this.from, this.prefix);
    let to = points.append(this.to, this.suffix);
    if (from === null || to === null) {
      points = points.copy(this.from, this.to);
      to = points.append(points.high, this.suffix) as number;
      from = points.prepend(0, this.prefix) as number;
    }
    this.points = points;
    this.from = from;
    this.to = to;
    this.prefix = '';
    this.suffix = '';
  }
}
