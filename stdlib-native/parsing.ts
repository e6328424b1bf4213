import type { Builtins } from '../vm/machine/builtin.ts';
import { fromData, fromJson } from '../vm/session/json-data.ts';
import { Failure, fail } from '../vm/values/failure.ts';
import { burn } from '../vm/values/fuel.ts';
import { checked } from '../vm/values/numbers.ts';
import { asString, type Value } from '../vm/values/values.ts';
import { demand } from './support.ts';

/** It brings a library with it, so it is loaded on first use. */
const loadYaml = (): typeof import('./yaml/decode.ts') => require('./yaml/decode.ts');

/** Go's own limit. */
const DEEPEST_JSON = 10_000;

export const parsing: Builtins = {
  'parseInt(str)': (value: Value) => {
    const text = asString(value);
    if (/^[-+]?\d+$/.test(text)) {
      const number = Number(text);
      // Adding 0 turns -0 into 0.
      if (Number.isSafeInteger(number)) return number + 0;
      if (Math.abs(number) <= 2 ** 63 && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) return number;
    }
    return fail(`${text} is not a base 10 integer`);
  },

  'parseOctal(str)': (text: Value) => parseDigits(text, 8, 'Not an octal number: ""'),
  'parseHex(str)': (text: Value) => parseDigits(text, 16, 'Not hexadecimal: ""'),

  'parseJson(str)': (value: Value) => {
    const text = asString(value);
    burn(text.length >> 6);
    try {
      const { value: parsed, depth } = fromJson(text);
      if (depth > DEEPEST_JSON)
        fail(`failed to parse JSON: arrays and objects are nested more than ${DEEPEST_JSON} deep`);
      return parsed;
    } catch (error) {
      if (error instanceof SyntaxError) fail(`failed to parse JSON: ${error.message}`);
      if (error instanceof Failure && error.message === 'overflow') fail('failed to parse JSON: a number is too large');
      throw error;
    }
  },

  'parseYaml(str)': (value: Value) => {
    const text = asString(value);
    const { decodeYamlStream, YamlError } = loadYaml();
    try {
      const { documents, isStream } = decodeYamlStream(text);
      return fromData(isStream && documents.length > 0 ? documents : (documents[0] ?? null), true).value;
    } catch (error) {
      if (error instanceof YamlError) fail(`failed to parse YAML: ${error.message}`);
      throw error;
    }
  },
};

function parseDigits(value: Value, base: number, whenEmpty: string): number {
  demand(value, 'string', 'Expected string, got ');
  const text = asString(value);
  if (text === '') fail(whenEmpty);
  let number = 0;
  for (let at = 0; at < text.length; at++) {
    // By distance alone, as in go-jsonnet, where the six characters after `9` are hexadecimal digits too.
    const code = text.charCodeAt(at);
    const digit = code >= 97 ? code - 87 : code >= 65 ? code - 55 : code - 48;
    if (digit < 0 || digit >= base) fail(`${text} is not a base ${base} integer`);
    number = checked(number * base + digit);
  }
  return number;
}
