// Most of a tree's lists hold one to three items, and most objects have a handful of names.

/** Returns the longer list. A first `push` makes room for 17 items, which would double the size of a tree. */
export function append<Item>(list: Item[], item: Item): Item[] {
  switch (list.length) {
    case 0:
      return [item];
    case 1:
      return [list[0], item];
    case 2:
      return [list[0], list[1], item];
    default:
      list.push(item);
      return list;
  }
}

/** Up to this many names, a search is quicker than a set. */
const FEW_NAMES = 16;

/** The names of nested groups, in one array. A group begins at `size`, and ends when `size` is set back. */
export class NameStack {
  size = 0;
  private readonly names: string[] = [];
  /** For large groups, by where they begin. */
  private readonly sets = new Map<number, Set<string>>();

  /** Returns false if the group that begins at `first` has the name already. */
  add(name: string, first: number): boolean {
    const { names, size } = this;
    if (size - first < FEW_NAMES) {
      for (let index = first; index < size; index++) if (names[index] === name) return false;
    } else {
      if (size - first === FEW_NAMES) this.sets.set(first, new Set(names.slice(first, size)));
      const set = this.sets.get(first) as Set<string>;
      if (set.size === set.add(name).size) return false;
    }
    names[size] = name;
    this.size = size + 1;
    return true;
  }
}
