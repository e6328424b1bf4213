import assert from 'node:assert/strict';
import { test } from 'node:test';
import { describePath, parsePath } from '../vm/values/paths.ts';
import { explanationOf } from './explain.ts';
import { MemoryImporter } from './memory-importer.ts';
import { snippetProgram, VM } from './vm.ts';

function explain(code, path, files = {}) {
  const vm = new VM({ keepsOrigins: true, importer: new MemoryImporter(files) });
  return vm.run(snippetProgram(code, { name: 'main' }), explanationOf(parsePath(path), {}));
}

const standings = (...question) =>
  explain(...question)
    .match(/(winning|merged|overridden) +\S+\d/g)
    .map((line) => line.replace(/ +/, ' '));

test('each definition is shown with its place, text and standing', () => {
  const files = { 'base.libsonnet': '{\n  spec: {\n    image: "old",\n  },\n}' };
  const code = '(import "base.libsonnet") + {\n  spec+: { image: $.images.web },\n  images:: { web: "new" },\n}';
  const expected = `spec.image = "new"

  winning     main:2
                image: $.images.web
  overridden  base.libsonnet:3
                image: "old"

That reads $.images.web:
  winning     main:3
                web: "new"

On the way, spec:
  winning     main:2
                spec+: { image: $.images.web }
  merged      base.libsonnet:2
                spec: {
                  image: "old",
                }
`;
  assert.equal(explain(code, 'spec.image', files), expected);
});

test('a definition is merged only if its value was used', () => {
  const chain = (...fields) => standings(fields.map((field) => `{ ${field} }`).join('\n+'), 'x');
  assert.deepEqual(chain('x: 1', 'x: 2', 'x+: 3'), ['winning main:3', 'merged main:2', 'overridden main:1']);
  assert.deepEqual(chain('x: 1', 'x: super.x * 2'), ['winning main:2', 'merged main:1']);
  assert.deepEqual(chain('x: 1', 'local old = super.x, x: old'), ['winning main:2', 'merged main:1']);
  assert.deepEqual(chain('x: 1, y: 2', 'x: super.y'), ['winning main:2', 'overridden main:1']);
  assert.deepEqual(chain('x: 1 + 1', 'x: if true then 3 else super.x'), ['winning main:2', 'overridden main:1']);
});

test('definitions are followed into JSON files, and through builtins that copy objects', () => {
  const files = { 'a.json': '{\n"x": {\n"y": 1, "z": 2 } }' };
  const code = 'std.prune(std.mergePatch(import "a.json",\n{ x: { y: 3 } }))';
  assert.deepEqual(standings(code, 'x', files), ['winning main:2', 'merged a.json:2']);
  assert.deepEqual(standings(code, 'x.y', files).slice(0, 2), ['winning main:2', 'overridden a.json:3']);
  assert.match(explain(code, 'x.z', files), /a\.json:3, through std\.mergePatch and std\.prune/);
});

test('nothing beside the path is evaluated', () => {
  const code = '{ a: [error "no", { b:: function() 1, c: error "no" }], d: error "no" }';
  assert.match(explain(code, 'a[1].b'), /^a\[1\]\.b = a function\n/);
});

test('a wrong path says where it went wrong', () => {
  assert.throws(() => explain('{ a: [1] }', 'a.b'), { message: 'a is of type array, and has no b.' });
  assert.throws(() => explain('{ a: [1] }', 'a[3]'), /out of bounds/);
  assert.throws(() => explain('{ image: 1 }', 'imag'), { message: 'Field does not exist: imag' });
});

test('paths are read as they are written', () => {
  const path = ['a.b/c', 0, 'name', '"', '1'];
  assert.deepEqual(parsePath(describePath(path)), path);
  assert.deepEqual(parsePath("$.node-exporter['x.y'][2]"), ['node-exporter', 'x.y', 2]);
  for (const root of ['', '.', '$']) assert.deepEqual(parsePath(root), []);
  for (const wrong of ['a..b', 'a[', 'a[x]', 'a[0]b', 'a["\\q"]']) assert.equal(parsePath(wrong), null, wrong);
});
