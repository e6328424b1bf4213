// Programs as nested pieces of text, which is all that shrinking must know of them.

export type Tree = string | readonly Tree[];

export function render(tree: Tree): string {
  return typeof tree === 'string' ? tree : tree.map(render).join('');
}

/** A template whose holes stay subtrees. */
export function code(texts: TemplateStringsArray, ...holes: Tree[]): Tree {
  return texts.flatMap((text, position) => (position < holes.length ? [text, [holes[position]]] : [text]));
}

export function separated(items: readonly Tree[], separator = ', '): Tree {
  return items.map((item, position) => (position === 0 ? [item] : [separator, [item]]));
}

const SIMPLEST = ['', '0', '""', '[]', '{}', 'true'];

function* subtrees(tree: Tree, depth: number): Generator<Tree> {
  if (typeof tree === 'string' || depth === 0) return;
  for (const part of tree) {
    if (typeof part !== 'string') yield part;
    yield* subtrees(part, depth - 1);
  }
}

/** The shortest program found for which `holds` is true. One that is no longer well formed simply does not hold. */
export function shrink(root: Tree, holds: (program: string) => boolean): string {
  let best = render(root);
  const tried = new Set<string>();
  const improves = (program: string): boolean => {
    if (program.length >= best.length || tried.size === tried.add(program).size || !holds(program)) return false;
    best = program;
    return true;
  };

  function reduce(tree: Tree, before: string, after: string): Tree {
    if (typeof tree === 'string') return tree;
    for (const candidate of [...SIMPLEST, ...subtrees(tree, 4)]) {
      if (improves(before + render(candidate) + after)) return reduce(candidate, before, after);
    }
    const parts = [...tree];
    for (const [position, part] of parts.entries()) {
      parts[position] = reduce(
        part,
        before + render(parts.slice(0, position)),
        render(parts.slice(position + 1)) + after,
      );
    }
    return parts;
  }

  for (let tree = root, previous = ''; previous !== best; ) {
    previous = best;
    tree = reduce(tree, '', '');
  }
  return best;
}
