// What a web page does with the package. Each function's result is checked by the test.

import * as bytesonnet from 'bytesonnet';
import { format } from 'bytesonnet/format';
import { lint } from 'bytesonnet/lint';
import { build } from 'bytesonnet/structured-json';
import { parse } from 'bytesonnet/syntax';
import { parseYamlStream } from 'bytesonnet/yaml';

const { RuntimeError, StaticError, VM } = bytesonnet;

function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return [error instanceof StaticError, error instanceof RuntimeError, error.message];
  }
}

export const names = () => Object.keys(bytesonnet).join(' ');

export const evaluate = (code, options) => new VM(options).evaluateSnippet(code);

export function evaluateFetched(path) {
  const importer = {
    async import(from, path) {
      const url = new URL(path, from || location.href);
      return { foundAt: url.href, contents: await (await fetch(url)).text() };
    },
  };
  return new VM({ importer }).evaluateFileAsync(path);
}

export const tools = () => [
  new VM().evaluate(parse('1 + 1')),
  format('{"a":1}'),
  lint('local unused = 1; 2').length,
  parseYamlStream('a: 1'),
  build({ a: 1, b: '<= a' }).b,
];

export const errors = () => [
  thrownBy(() => parse('[')),
  thrownBy(() => format('[')),
  thrownBy(() => evaluate('local f(n) = 1 + f(n); f(0)')),
  thrownBy(() => evaluate('local loop(n) = loop(n + 1) tailstrict; loop(0)', { limits: { timeoutMs: 20 } })),
];
