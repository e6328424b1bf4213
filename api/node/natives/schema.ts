// kubecfg's validateJSONSchema.

import { validate as check, dereference, format, type Schema, type SchemaDraft } from '@cfworker/json-schema';
import { type Data, expect, isFields } from './data.ts';

const loadRegex = (): typeof import('./regex.ts') => require('./regex.ts');

/** Draft 7 only adds to draft 6. */
const DRAFTS: Record<string, SchemaDraft> = {
  'draft-04/schema': '4',
  'draft-06/schema': '7',
  'draft-07/schema': '7',
  'draft/2019-09/schema': '2019-09',
  'draft/2020-12/schema': '2020-12',
  schema: '2020-12',
};
const TYPES = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'];
/** Errors of these keywords only say that there are errors within. */
const SUMMARIES = /^(?:\$ref|allOf|if|(?:prefix|additional)?items|(?:pattern)?properties|false)$/i;

/** Returns true, or throws. The schema is changed. */
export function validate(value: Data, source: Data): true {
  const schema = (typeof source === 'boolean' ? source : expect(source, 'object', 'schema')) as Schema | boolean;
  const draft = draftOf(schema);
  const names = new Set<string>();
  const instance = withoutPrototypes(value, names);
  const lookup = dereference(schema);
  const formats: string[] = [];
  try {
    for (const part of new Set(Object.values(lookup))) {
      if (typeof part === 'boolean') continue;
      checkType(part);
      // From 2019 on a format is only a note.
      if (draft !== '4' && draft !== '7') delete part.format;
      formats.push(...useGoPatterns(part, names));
    }
    const { valid, errors } = check(instance, schema, draft, lookup, false);
    if (valid) return true;
    const causes = errors.filter(({ keyword }) => !SUMMARIES.test(keyword));
    const lines = (causes.length > 0 ? causes : errors).map(
      ({ instanceLocation, error }) => `\n  at ${decodeURI(instanceLocation)}: ${error}`,
    );
    throw new Error(`object is invalid against the schema:${lines.join('')}`);
  } finally {
    for (const name of formats) delete format[name];
  }
}

function draftOf(schema: Schema | boolean): SchemaDraft {
  if (typeof schema === 'boolean' || schema.$schema === undefined) return '2020-12';
  const address = expect(schema.$schema, 'string', '$schema');
  const name = /^https?:\/\/json-schema\.org\/(.*?)#?\/?$/.exec(address)?.[1] ?? '';
  if (!Object.hasOwn(DRAFTS, name)) throw new Error(`$schema names no draft that is built in: ${address}`);
  return DRAFTS[name];
}

/** The validator would take `constructor` for a field of every object. Also gathers the names of all fields. */
function withoutPrototypes(value: Data, names: Set<string>): Data {
  if (Array.isArray(value)) return value.map((item) => withoutPrototypes(item, names));
  if (!isFields(value)) return value;
  const copy = Object.create(null);
  for (const [name, member] of Object.entries(value)) {
    names.add(name);
    copy[name] = withoutPrototypes(member, names);
  }
  return copy;
}

function checkType({ type }: Schema): void {
  const unknown = [type ?? []].flat().find((name) => typeof name === 'string' && !TYPES.includes(name));
  if (unknown !== undefined) throw new Error(`the schema has the unknown type ${JSON.stringify(unknown)}`);
}

/**
 * The validator's own patterns are JavaScript's, which may take exponential time. So `pattern` becomes a format of
 * ours, and a pattern for field names becomes the list of the names that it matches. Returns the formats added.
 */
function useGoPatterns(schema: Schema, names: ReadonlySet<string>): string[] {
  const { pattern, patternProperties } = schema;
  if (isFields(patternProperties)) {
    const listed = Object.entries(patternProperties).map(([source, part], index) => {
      const regex = loadRegex().compile(source);
      const matching = [...names].filter((name) => regex.test(name));
      const literals = matching.map((name) => name.replace(/[\\.+*?()|[\]{}^$]/g, '\\$&'));
      // The first choice matches nothing, and keeps equal lists apart.
      return [`^(?:${[`[]${index}`, ...literals].join('|')})$`, part];
    });
    schema.patternProperties = Object.fromEntries(listed);
  }
  if (typeof pattern !== 'string') return [];
  const regex = loadRegex().compile(pattern);
  const name = `pattern ${pattern}`;
  format[name] = (text) => regex.test(text);
  delete schema.pattern;
  schema.allOf = [...(schema.allOf ?? []), { format: name }];
  return [name];
}
