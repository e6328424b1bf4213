/** Up to this many names, a search is quicker than making an index. */
const FEW_NAMES = 8;

/** The position in an array that a step of a path names, or -1. */
export function elementIndex(step: string): number {
  return /^(?:0|[1-9]\d*)$/.test(step) ? Number(step) : -1;
}

/** The members of an object in the order of their arrival, or without names the elements of an array. */
export class Table<Member> {
  readonly names: string[] | null;
  readonly values: Member[];
  private indexes: Map<string, number> | null = null;

  constructor(names: string[] | null, values: Member[]) {
    this.names = names;
    this.values = values;
  }

  indexOf(name: string): number {
    const { names } = this;
    if (names === null) {
      const index = elementIndex(name);
      return index < this.values.length ? index : -1;
    }
    if (names.length <= FEW_NAMES) return names.indexOf(name);
    if (this.indexes === null) {
      this.indexes = new Map();
      for (let index = 0; index < names.length; index++) this.indexes.set(names[index], index);
    }
    return this.indexes.get(name) ?? -1;
  }

  find(name: string): Member | undefined {
    const index = this.indexOf(name);
    return index < 0 ? undefined : this.values[index];
  }

  /** The name must be new. An array takes no notice of it. */
  add(name: string, value: Member): void {
    this.indexes?.set(name, this.values.length);
    this.names?.push(name);
    this.values.push(value);
  }
}
