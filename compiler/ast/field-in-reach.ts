// Fields are not variables, which newcomers forget: `{ port: 80, url: 'host:' + port }`.

import { walk } from './children.ts';
import type { Node, ObjectField, Part } from './nodes.ts';

/** `self.name` or `$.name`, if an object around `use` has a field of that name that can be reached so. */
export function fieldInReach(root: Node, use: Part, name: string): string | undefined {
  const path = pathTo(root, use);
  // A computed key, and the clauses of a comprehension, stand outside their object.
  const objects = path.flatMap((part, depth) => {
    if (part.kind !== 'Object' && part.kind !== 'ObjectComp') return [];
    const member = path[depth + 1];
    const isKey = member.kind === 'ObjectField' && member.key === path[depth + 2];
    return isKey || member.kind === 'ForSpec' || member.kind === 'IfSpec' ? [] : { members: part.members, member };
  });
  const fieldOf = (object: (typeof objects)[number] | undefined): ObjectField | undefined =>
    object?.members.find((member): member is ObjectField => member.kind === 'ObjectField' && isNamed(member, name));

  const innermost = objects.at(-1);
  const own = fieldOf(innermost);
  // In `port: port`, the field would be defined by itself.
  if (own !== undefined && (own !== innermost?.member || own.value.kind === 'Function')) return `self.${name}`;
  return objects.length > 1 && fieldOf(objects[0]) !== undefined ? `$.${name}` : undefined;
}

function isNamed({ key }: ObjectField, name: string): boolean {
  return typeof key === 'string' ? key === name : key.kind === 'LiteralString' && key.value === name;
}

/** From the root down to `target`. */
function pathTo(root: Node, target: Part): Part[] {
  const open: Part[] = [];
  let path: Part[] = [];
  walk(root, {
    enter(part) {
      open.push(part);
      if (part === target) path = [...open];
    },
    leave: () => open.pop(),
  });
  return path;
}
