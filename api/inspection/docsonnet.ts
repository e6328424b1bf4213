// Docsonnet documents the field `name` in a field `#name` beside it, and a whole object in its field `#`.

import { tolerate } from '../../vm/inspection/prober.ts';
import { shapeOf } from '../../vm/objects/arrange.ts';
import { readDefinition } from '../../vm/objects/fields.ts';
import type { Shape } from '../../vm/objects/shape.ts';
import { isText, JsonnetObject, type Value } from '../../vm/values/values.ts';

const KINDS = ['function', 'object', 'value'];
/** What docsonnet adds to the text of every package. */
const INSTALLATION = /\n## Install\n+```\njb install[\s\S]*/;

/** Empty if there is none. */
export function docsonnetOf(object: JsonnetObject, shape: Shape, name: string): string {
  const entry = fieldOf(object, `#${name}`, shape);
  const help = [entry, ...KINDS.map((kind) => fieldOf(entry, kind))].map((one) => fieldOf(one, 'help')).find(isText);
  return help === undefined ? '' : unquoted(help.toString().replace(INSTALLATION, '').trim());
}

function fieldOf(value: Value, name: string, shape?: Shape): Value {
  if (!(value instanceof JsonnetObject)) return null;
  const definition = (shape ?? shapeOf(value)).find(name);
  return (definition && tolerate(() => readDefinition(value, definition))) ?? null;
}

/** The generator of the Kubernetes libraries quotes its texts once too often. */
function unquoted(text: string): string {
  try {
    return text.startsWith('"') ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}
