// The type and value of a scalar, as Go's yaml.v2 decides them. Dates and base-60 numbers stay strings.

import { decodeBinary } from './binary.ts';
import { YamlError } from './error.ts';
import { STANDARD_TAG_PREFIX, type YamlNode } from './nodes.ts';

/** Integers are `bigint` and floats `number`, since the two are spelled differently as keys. */
export type Scalar = null | boolean | bigint | number | string;

export const LARGEST_SIGNED = 0x7fffffffffffffffn;
const LARGEST_UNSIGNED = 0xffffffffffffffffn;

const WORDS = new Map<string, Scalar>();
for (const [value, spellings] of [
  [null, ' ~ null Null NULL'],
  [true, 'y Y yes Yes YES true True TRUE on On ON'],
  [false, 'n N no No NO false False FALSE off Off OFF'],
  [NaN, '.nan .NaN .NAN'],
  [Infinity, '.inf .Inf .INF +.inf +.Inf +.INF'],
  [-Infinity, '-.inf -.Inf -.INF'],
] as const) {
  for (const spelling of spellings.split(' ')) WORDS.set(spelling, value);
}

const INTEGER = /^([+-]?)(0x[\da-f]+|0o?[0-7]+|0b[01]+|0|[1-9]\d*)$/i;
const FLOAT = /^[+-]?(?:\.\d+|\d+(?:\.\d*)?)(?:e[+-]?\d+)?$/i;
const TIMESTAMP =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:([Tt]| +)(?:[01]?\d|2[0-3])(?::[0-5]?\d){2}(?:[.,]\d+)?(Z|[+-](?:[01]\d|2[0-4]):(?:[0-5]\d|60))?)?$/;

export function resolveScalar(node: YamlNode): Scalar {
  const { tag, text } = node;
  if (tag === '') return node.kind === 'plain' ? guessScalar(text) : text;
  const type = tag.startsWith(STANDARD_TAG_PREFIX) ? tag.slice(STANDARD_TAG_PREFIX.length) : '';
  const value = convertScalar(text, type);
  if (value === undefined) throw new YamlError(node.line, `${JSON.stringify(text)} is not a valid !!${type}`);
  return value;
}

/** The value of `text` as the standard type `type`, or undefined if it is none. Unknown types give strings. */
function convertScalar(text: string, type: string): Scalar | undefined {
  const value = guessScalar(text);
  switch (type) {
    case 'null':
      return value === null ? value : undefined;
    case 'bool':
      return typeof value === 'boolean' ? value : undefined;
    case 'int':
      return typeof value === 'bigint' ? value : undefined;
    case 'float':
      if (typeof value === 'bigint' && value <= LARGEST_SIGNED) return Number(value);
      return typeof value === 'number' ? value : undefined;
    case 'timestamp':
      return isTimestamp(text) ? text : undefined;
    case 'binary':
      return decodeBinary(text);
    default:
      return text;
  }
}

function guessScalar(text: string): Scalar {
  const word = text.length <= 5 ? WORDS.get(text) : undefined;
  if (word !== undefined) return word;
  if (!'0123456789+-.'.includes(text[0])) return text;
  // Underscores may stand anywhere in a number, but after a leading point only between digits.
  const digits = text.replace(text[0] === '.' ? /(?<=\d)_(?=\d)/g : /_/g, '');
  const integer = parseInteger(digits);
  if (integer !== undefined) return integer;
  // Integers beyond 64 bits end up here, and so does `089`; a float that overflows stays a string.
  return FLOAT.test(digits) && Number.isFinite(Number(digits)) ? Number(digits) : text;
}

function parseInteger(digits: string): bigint | undefined {
  // Go also takes the sign of a binary number after its prefix.
  const match = INTEGER.exec(digits.replace(/^0b([+-])/, '$10b'));
  if (!match) return undefined;
  const [, sign, unsigned] = match;
  const magnitude = BigInt(unsigned.replace(/^0(?=\d)/, '0o'));
  if (sign === '-') return magnitude <= LARGEST_SIGNED + 1n ? -magnitude : undefined;
  return magnitude <= (sign === '+' ? LARGEST_SIGNED : LARGEST_UNSIGNED) ? magnitude : undefined;
}

function isTimestamp(text: string): boolean {
  const match = TIMESTAMP.exec(text);
  if (!match) return false;
  const [, year, month, day, separator, zone] = match;
  const date = new Date(0);
  date.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  // A day that does not exist rolls over into another month. A zone goes with `T`, and only with it.
  return date.getUTCMonth() === Number(month) - 1 && (separator?.toUpperCase() === 'T') === (zone !== undefined);
}
