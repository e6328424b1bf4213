// `bytesonnet/structured-json`

import { Fault } from '../compiler/dialects/fault.ts';
import type { Graph } from '../compiler/dialects/graph.ts';
import type { Member } from '../compiler/dialects/structured-json/linker.ts';
import { parseDefaultKey } from '../compiler/dialects/structured-json/operators.ts';
import { Source } from '../compiler/source.ts';
import { structuredGraph, valueOfGraph } from '../vm/session/dialects/program.ts';
import { jsonTextOf } from './dialects/json-text.ts';
import { linkedObjects } from './dialects/linked-objects.ts';
import { checkString } from './options.ts';
import { type Program, VM } from './vm.ts';

// biome-ignore lint/suspicious/noExplicitAny: the operators give a result a shape that its source does not tell
type Built = Record<string, any>;

/** What each result was built from. */
const sources = new WeakMap<object, string>();

/**
 * Combines the objects shallowly, later ones winning, and evaluates a copy. A reference becomes a getter, so cycles can
 * be walked, and one without a target throws only when it is read.
 */
export function build(...objects: (object | null | undefined)[]): Built {
  const entries = objects.flatMap((object, index) => {
    if (object === undefined || typeof object === 'object') return Object.entries(object ?? {});
    throw new TypeError(`Argument ${index + 1} of build must be an object, and is of type ${typeof object}.`);
  });
  const source = new Source('<structured-json>', jsonTextOf(Object.fromEntries(entries), 'The source'), '');
  let graph: Graph<Member>;
  let result: Built = {};
  const program: Program = (session) => {
    graph = structuredGraph(source);
    return valueOfGraph(session, graph, source, () => null);
  };
  try {
    new VM().run(program, {
      consumer: (value) => () => {
        result = linkedObjects(graph, value) as Built;
      },
      result: () => null,
    });
  } catch (thrown) {
    throw thrown instanceof Fault ? thrown.toError() : thrown;
  }
  sources.set(result, source.text);
  return result;
}

/**
 * Builds the source of `config` again with one more block of defaults, and leaves `config` as it is. `target` is a path
 * and a default key, such as `products.kale <<`. Objects that are missing on the path are created.
 */
export function update(config: object, target: string, block: object | string): Built {
  const split = checkString(target, 'The target').search(/<<|>>/);
  let key = target.slice(split).trim();
  if (split < 0 || parseDefaultKey(key) === null) {
    throw new TypeError(`The target must be a path and then << or >>, and is ${JSON.stringify(target)}.`);
  }
  const source: unknown = JSON.parse(sources.get(config) ?? jsonTextOf(config, 'The configuration'));
  const path = target.slice(0, split).trim();
  const names = path === '' ? [] : path.split('.');
  let holder = asObject(source, 'the configuration');
  names.forEach((name, index) => {
    // A plain assignment would take `__proto__` for the prototype.
    if (!Object.hasOwn(holder, name)) Object.defineProperty(holder, name, { value: {}, enumerable: true });
    holder = asObject(holder[name], names.slice(0, index + 1).join('.'));
  });
  // A blank makes another name of the same meaning, and so keeps the block that is there.
  while (Object.hasOwn(holder, key)) key += ' ';
  holder[key] = block;
  return build(source as object);
}

function asObject(value: unknown, path: string): Built {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value;
  throw new TypeError(`Defaults cannot be added: ${path} is not written as an object.`);
}
