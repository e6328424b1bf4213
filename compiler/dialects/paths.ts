// Paths as CJSON writes them: `$.rows[0].name`.

export type Path = readonly (string | number)[];

const STEP = /\.?\[(\d+)\]|\.?\[("(?:[^"\\]|\\.)*")\]|\.([^.[\]]+)/y;

/** The steps of a path, whose `$.` is optional; or null if it is none. Any name may be written as `["name"]`. */
export function parsePath(text: string): string[] | null {
  const steps: string[] = [];
  const dotted = /^\$(?:[.[]|$)/.test(text) ? text.slice(1) : `.${text}`;
  for (STEP.lastIndex = 0; STEP.lastIndex < dotted.length; ) {
    const match = STEP.exec(dotted);
    if (match === null) return null;
    try {
      steps.push(match[1] ?? match[3] ?? JSON.parse(match[2]));
    } catch {
      return null;
    }
  }
  return steps.length === 0 ? null : steps;
}

/** A path without its `$.`, which `parsePath` reads back. */
export function formatPath(path: Path): string {
  const steps = path.map((step, index) => {
    if (typeof step === 'number' || /^\$?$|[.[\]\x00-\x1f]/.test(step)) return `[${JSON.stringify(step)}]`;
    return index === 0 ? step : `.${step}`;
  });
  return steps.join('');
}
