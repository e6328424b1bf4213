// A program for a bundler. It reads a file, and uses parts that are loaded on first use.

import { Pool, VM } from 'bytesonnet';
import { format } from 'bytesonnet/format';

const code = `[
  std.parseYaml('[1]'),
  std.md5(''),
  (import 'package.json').private,
  std.native('regexMatch')('a+', 'aa'),
]`;
console.log(JSON.stringify(new VM({ natives: 'tanka' }).evaluateSnippet(code, { as: 'value' })));
console.log(format('{"a":1}').trim());

new Pool().evaluateSnippet('1 + 1', { as: 'value' }).then(console.log, (error) => console.log(error.message));
