// From the value of a structured-json document to JavaScript objects whose references are getters.

import type { Fault } from '../../compiler/dialects/fault.ts';
import type { Edge, Graph, Vertex } from '../../compiler/dialects/graph.ts';
import type { Member } from '../../compiler/dialects/structured-json/linker.ts';
import { force } from '../../vm/machine/laziness.ts';
import { readField } from '../../vm/objects/fields.ts';
import type { JsonnetObject, List, Value } from '../../vm/values/values.ts';

type Holder = Record<string | number, unknown>;

/** The graph says which members are references, and which objects are the same; the VM gives the values. */
export function linkedObjects(graph: Graph<Member>, root: Value): unknown {
  const holders = new Array<Holder | undefined>(graph.vertices.length);
  const pending: [Vertex<Member>, Value][] = [];
  const convert = (edge: Edge<Member>, value: Value): unknown => {
    if (edge.kind !== 'vertex') return value;
    if (holders[edge.index] === undefined) {
      holders[edge.index] = (edge.members.names === null ? [] : {}) as Holder;
      pending.push([edge, value]);
    }
    return holders[edge.index];
  };

  const result = convert(graph.root, root);
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [{ members, edges, index, cycle }, value] = next;
    const holder = holders[index] as Holder;
    const { names } = members;
    edges.forEach((edge, position) => {
      const key = names === null ? position : names[position];
      const read =
        names === null ? force((value as List).at(position)) : readField(value as JsonnetObject, names[position]);
      const member = convert(edge, read);
      if (members.values[position].kind === 'expression') {
        const get = edge.kind === 'fault' ? thrower(edge) : (): unknown => shallowCopy(member);
        Object.defineProperty(holder, key, { get, enumerable: true, configurable: true });
      } else if (key === '__proto__') {
        Object.defineProperty(holder, key, { value: member, enumerable: true, configurable: true, writable: true });
      } else holder[key] = member;
    });
    // Each read makes a new copy, so `JSON.stringify` would not notice the cycle until its stack ran out.
    if (cycle !== null && !Object.hasOwn(holder, 'toJSON')) {
      Object.defineProperty(holder, 'toJSON', { value: thrower(cycle), configurable: true, writable: true });
    }
  }
  return result;
}

function thrower(fault: Fault): () => never {
  return () => {
    throw fault.toError();
  };
}

/** Getters are copied and not read, which is what lets a cycle be walked. */
function shallowCopy(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.defineProperties({}, Object.getOwnPropertyDescriptors(value));
}
