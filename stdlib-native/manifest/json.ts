// JSON and Python, which differ from the output only in spelling.

import type { Builtins } from '../../vm/builtin.ts';
import { formatShortest } from '../../vm/numbers.ts';
import { type JsonStyle, OUTPUT_STYLE, toJson } from '../../vm/output/json.ts';
import { unicodeEscape } from '../../vm/output/quote.ts';
import { asObject, asString, type Value } from '../../vm/values.ts';
import { fieldsOf, MANIFEST_TOO_DEEP } from '../support.ts';

const PYTHON_STYLE: JsonStyle = {
  ...OUTPUT_STYLE,
  indent: '',
  newline: '',
  comma: ', ',
  emptiness: '',
  keywords: ['None', 'False', 'True'],
  opensEmptyObjects: false,
  refuseFunction: () => 'cannot manifest function',
};

export const jsonManifests: Builtins = {
  'manifestJson(value)': (value: Value) => manifestJson(value, '    '),
  'manifestJsonMinified(value)': (value: Value) => manifestJson(value, '', '', ':'),
  'manifestJsonEx(value, indent, newline?, key_val_sep?)': manifestJson,
  'manifestPython(v)': (value: Value) => toJson(value, PYTHON_STYLE),

  'manifestPythonVars(conf)': (variables: Value) =>
    Array.from(fieldsOf(asObject(variables)), ([name, value]) => `${name} = ${toJson(value, PYTHON_STYLE)}\n`).join(''),
};

function manifestJson(value: Value, indent: Value, newline: Value = '\n', colon: Value = ': '): string {
  return toJson(value, {
    ...OUTPUT_STYLE,
    indent: asString(indent),
    newline: asString(newline),
    colon: asString(colon),
    emptiness: null,
    opensEmptyObjects: false,
    tooDeep: MANIFEST_TOO_DEEP,
    quote: quoteLikeGo,
    number: formatShortest,
    refuseFunction,
  });
}

const NEEDS_ESCAPE = /["\\\x00-\x1f\u2028\u2029]/;

/** Here go-jsonnet uses Go's own JSON encoder, which leaves DEL alone and escapes the Unicode line separators. */
function quoteLikeGo(text: string): string {
  return NEEDS_ESCAPE.test(text) ? JSON.stringify(text).replace(/[\u2028\u2029]/g, unicodeEscape) : `"${text}"`;
}

function refuseFunction(path: string[]): string {
  return `tried to manifest function at [${path.join(' ')}]`;
}
