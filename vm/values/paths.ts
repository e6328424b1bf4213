/** The way to a part of a value: field names and array indexes. */
export type Path = readonly (string | number)[];

/** As in `items[3].metadata["app.kubernetes.io/name"]`. */
export function describePath(path: Path): string {
  const steps = path.map((step, index) => {
    if (typeof step === 'number' || !/^[A-Za-z_]\w*$/.test(step)) return `[${JSON.stringify(step)}]`;
    return index === 0 ? step : `.${step}`;
  });
  return steps.join('');
}

/** Reads what `describePath` writes, and also a leading `$` or dot, and names with dashes. Null if it is no path. */
export function parsePath(text: string): Path | null {
  const step = /(?:^|\.)([^.[\]"'\s]+)|\.?\[(?:(\d+)|("(?:[^"\\]|\\.)*")|'([^']*)')\]/y;
  const rest = text.replace(/^\$(?=[.[]|$)|^\.$/, '');
  const path: (string | number)[] = [];
  while (step.lastIndex < rest.length) {
    const match = step.exec(rest);
    if (match === null) return null;
    const [, name, position, quoted, literal] = match;
    try {
      path.push(name ?? literal ?? (quoted === undefined ? Number(position) : JSON.parse(quoted)));
    } catch {
      return null;
    }
  }
  return path;
}
