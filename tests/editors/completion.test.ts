import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Editor } from './editor.ts';

const files = {
  'jsonnetfile.json': '{}',
  'lib/shapes.libsonnet': `{
    '#new': { 'function': { help: 'Makes a shape.' } },
    new(name, sides=3):: { name: name, sides: sides, withColor(color):: self { color: color } },
    'dashed-name': 1,
  }`,
  'vendor/tools/main.libsonnet': '{ tool: 1 }',
  'vendor/tools/notes.txt': '',
  'site.jsonnet': `local mixin = import 'mixin.libsonnet';
    mixin { _config+:: { zone: 'eu' } } + { out: mixin.render({ replicas: 1 }) + mixin.render({ image: 'a' }) }`,
  'mixin.libsonnet': '{}',
};

const SHAPE = ['name', 'sides', 'withColor'];
const SHAPES = "local shapes = import 'shapes.libsonnet';\n";

test('completion', async (context) => {
  const editor = await Editor.start(context, { files });
  const offers = async (marked, labels, name = undefined) =>
    assert.deepEqual(await editor.complete(marked, name), labels, marked);

  await context.test('of computed objects', async () => {
    await offers(`${SHAPES}shapes.‸`, ['dashed-name', 'new']);
    await offers(`${SHAPES}shapes.new('a').withColor('red').‸`, ['color', ...SHAPE]);
    await offers("std.foldl(function(all, k) all { [k]: 1 }, ['a', 'b'], {}).‸", ['a', 'b']);
    await offers("local o = { [k + 'x']: 1 for k in ['a'] } + { h:: error 'no' }; o.a‸x", ['ax', 'h']);
    await offers('[p.‸ for p in [{ a: 1 }, { b: 2 }]]', ['a', 'b']);
    await offers('{ [p.‸]: 1 for q in [[{ a: 1 }]] for p in q }', ['a']);
    await offers("local o = { 'a b': 1 }; o['‸']", ['a b']);
    await offers('local o = { index: 1 }; o.in‸', ['index']);
  });

  await context.test('of self, super and $', async () => {
    await offers('{ a: 1 } + { b: self.‸ } + { c:: 1 }', ['a', 'b', 'c']);
    await offers('{ a: 1 } + { b: super.‸ } + { c:: 1 }', ['a']);
    await offers('{ a: 1, b: { c: $.‸ } }', ['a', 'b']);
    await offers('{ o: { a: 1 } } + { o+: { ‸ } }', ['a']);
    await offers('{ assert false, a: 1, b: self.‸ }', ['a', 'b']);
  });

  await context.test('in half-typed code', async () => {
    for (const rest of [
      '{\n  a: s.‸\n  b: 1,\n}',
      '{\n  a: std.length([s.‸\n  b: 1,\n}',
      'local x = s.‸\nlocal y = 1;\ny',
      'local x = s.‸\n[1, 2]',
      '{ a: if s.‸ }',
      '{ a: [x for x in s.‸',
      '{ a: , b: unknown +, c: s.‸, a: 1 }',
      "{\n  a: 'open,\n  b: s.‸,\n}",
    ]) {
      await offers(`${SHAPES}local s = shapes.new('s');\n${rest}`, SHAPE);
    }
  });

  await context.test('in a library, with the values that a program gives it', async () => {
    const name = 'mixin.libsonnet';
    await offers('{ _config:: { port: 1 }, render(p):: p, a:: $._config.‸ }', ['port', 'zone'], name);
    await offers('{ render(p):: { x: p.‸ } }', ['image', 'replicas'], name);
    editor.write('open.jsonnet', "(import 'mixin.libsonnet').render({ unsaved: 1 })");
    await offers('{ render(p):: { x: p.‸ } }', ['unsaved'], name);
  });

  await context.test('in a function that nobody calls', async () => {
    const name = 'alone.libsonnet';
    await offers(`${SHAPES}{ f(n):: shapes.new(n).‸ }`, SHAPE, name);
    await offers('{ f(options={ a: 1 }):: options.‸ }', ['a'], name);
    await offers('local defaults = { a: 1 }; function(p) { c:: defaults + p, d: self.c.‸ }', ['a'], name);
    await offers('{ f(p):: p.‸ }', [], name);
  });

  await context.test('by inference, where there is no value', async () => {
    await offers("local o = if std.extVar('none') then { a: 1 } else { b: 1 }; o.‸", ['a', 'b']);
    await offers(`${SHAPES}(assert false; shapes.new(1)).‸`, SHAPE);
  });

  await context.test('of variables, std and parameters', async () => {
    const labels = await editor.complete('local a = 1; [local hidden = 1; 1, function(p) [‸ for x in []]]');
    assert.deepEqual(
      ['a', 'p', 'x', 'std', 'if', 'hidden', 'self'].map((label) => labels.includes(label)),
      [true, true, true, true, true, false, false],
    );
    assert.ok((await editor.complete('std.‸')).includes('manifestYamlDoc'));
    await offers('local std = { mine: 1 }; std.‸', ['mine']);
    const named = async (marked) => (await editor.complete(marked)).filter((label) => label.endsWith('='));
    assert.deepEqual(await named(`${SHAPES}shapes.new(‸)`), ['name=', 'sides=']);
    assert.deepEqual(await named(`${SHAPES}shapes.new('a', ‸`), ['sides=']);
    assert.deepEqual(await named(`${SHAPES}shapes.new(sides=4, n‸)`), ['name=']);
    assert.deepEqual(await named(`${SHAPES}shapes.new(name=‸)`), []);
    assert.deepEqual(await named('std.sort([], ‸)'), ['keyF=']);
  });

  await context.test('of import paths', async () => {
    await offers("import 'tools/‸'", ['main.libsonnet']);
    await offers("importstr 'tools/n‸", ['main.libsonnet', 'notes.txt']);
    assert.ok((await editor.complete("local a = import '‸\n1")).includes('shapes.libsonnet'));
  });

  await context.test('not in comments, strings or numbers', async () => {
    for (const marked of ['1 // std.‸', "'std.‸'", '1.5‸', 'local n‸ = 1; 2']) await offers(marked, []);
  });

  await context.test('with edits for odd names, and documentation on request', async () => {
    const [dashed, method] = await editor.ask('completion', `${SHAPES}shapes.d‸`);
    assert.equal(dashed.textEdit.newText, "['dashed-name']");
    const replaced = [dashed.additionalTextEdits[0], dashed.textEdit].map(({ range }) =>
      editor.quote('main.jsonnet', range),
    );
    assert.deepEqual(replaced, ['.', 'd']);
    assert.equal(method.detail, '(name, sides=3)');
    const resolved = await editor.client.connection.sendRequest('completionItem/resolve', method);
    assert.match(resolved.documentation.value, /Makes a shape/);
  });
});
