// A long array whose elements are not stored but found as they are read. See lists.ts.

import { type Lazy, List } from './values.ts';

/** It must evaluate nothing, and must give the same thunk whenever it is asked for the same element. */
export type ElementSource = (index: number) => Lazy;

/** For the kinds of array that have no buffer. */
export const NO_ITEMS: Lazy[] = [];

/** Every `step`th element of a source, from `first` on. To slice or reverse a view is to make another on its source. */
export class View extends List {
  /** How many views a read may pass through, this one included. Each takes room on the JavaScript stack. */
  readonly viewDepth: number;
  private readonly source: ElementSource;
  private readonly first: number;
  private readonly step: number;

  constructor(source: ElementSource, first: number, step: number, length: number, viewDepth: number) {
    super(NO_ITEMS, 0, length);
    this.viewDepth = viewDepth;
    this.source = source;
    this.first = first;
    this.step = step;
  }

  override at(index: number): Lazy {
    return this.source(this.first + index * this.step);
  }

  /** `length` of its elements: every `step`th, from `from` on. */
  pick(from: number, step: number, length: number): View {
    return new View(this.source, this.first + from * this.step, this.step * step, length, this.viewDepth);
  }
}
