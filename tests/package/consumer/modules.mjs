// Every entry point, by `import` and by `require`. Prints the names that each exports.

import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { MemoryImporter, RuntimeError, StaticError, VM } from 'bytesonnet';
import { Cjson } from 'bytesonnet/cjson';
import { format } from 'bytesonnet/format';
import { lint } from 'bytesonnet/lint';
import { build } from 'bytesonnet/structured-json';
import { parse } from 'bytesonnet/syntax';
import { parseYamlStream } from 'bytesonnet/yaml';

const require = createRequire(import.meta.url);

const names = {};
for (const path of Object.keys(require('bytesonnet/package.json').exports)) {
  if (path === './package.json') continue;
  const [imported, required] = [await import(`bytesonnet${path.slice(1)}`), require(`bytesonnet${path.slice(1)}`)];
  names[path] = Object.keys(required).sort().join(' ');
  for (const name of Object.keys(required)) assert.equal(imported[name], required[name], name);
}
assert.throws(() => require('bytesonnet/dist/bundles/core.cjs'), { code: 'ERR_PACKAGE_PATH_NOT_EXPORTED' });

const vm = new VM({ importer: new MemoryImporter({ lib: '{ a: std.parseYaml("[1]"), b: std.md5("") }' }) });
assert.deepEqual(vm.evaluate(parse('(import "lib").a'), { as: 'value' }), [1]);
assert.equal(vm.evaluateSnippet('(import "lib").b'), '"d41d8cd98f00b204e9800998ecf8427e"\n');
assert.equal(format('{"a":1}'), '{ a: 1 }\n');
assert.equal(lint('local unused = 1; 2').length, 1);
assert.deepEqual(parseYamlStream('1\n---\n2'), [1, 2]);

// All entry points throw the same classes.
assert.throws(() => vm.evaluateSnippet('{'), StaticError);
assert.throws(() => parse('{'), StaticError);
assert.throws(() => format('{'), StaticError);
assert.throws(
  () => new Cjson('{', true),
  ({ cause }) => cause instanceof StaticError,
);
assert.throws(() => vm.evaluate(parse('error "no"')), RuntimeError);
assert.throws(() => lint({ path: 'missing' }), RuntimeError);
assert.throws(
  () => build({ a: '<= missing' }).a,
  (error) => error instanceof StaticError || error instanceof RuntimeError,
);

console.log(JSON.stringify(names));
