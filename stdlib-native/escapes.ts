import type { Builtins } from '../vm/machine/builtin.ts';
import { toText } from '../vm/machine/operators.ts';
import { burn } from '../vm/values/fuel.ts';
import { quote } from '../vm/values/quote.ts';
import type { Value } from '../vm/values/values.ts';
import { replaceAll } from './strings.ts';

const XML_ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;', "'": '&apos;' };

const textOf = (value: Value): string => toText(value).toString();

function xmlEntity(special: string): string {
  burn(1);
  return XML_ENTITIES[special];
}

export const escapes: Builtins = {
  'escapeStringJson(str_)': (value: Value) => quote(textOf(value)),
  'escapeStringPython(str)': (value: Value) => quote(textOf(value)),
  'escapeStringBash(str_)': (value: Value) => `'${replaceAll(textOf(value), "'", `'"'"'`)}'`,
  'escapeStringDollars(str_)': (value: Value) => replaceAll(textOf(value), '$', '$$'),
  'escapeStringXML(str_)': (value: Value) => textOf(value).replace(/[<>&"']/g, xmlEntity),
};
