import assert from 'node:assert/strict';
import { test } from 'node:test';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Editor } from './editor.ts';

const LIBRARY = `{
  // How many run.
  replicas: 1,
  '#new':: { 'function': { help: '"Makes a \\\\"service\\\\"."' } },
  new(name, port=80):: { name: name, port: port },
}`;

const files = {
  'service.libsonnet': LIBRARY,
  'data.json': '{\n  "size": 1\n}',
  'other.jsonnet': "local s = import 'service.libsonnet';\n[s.new(name='a'), s.replicas, { replicas: 2 }.replicas]",
};
const SERVICE = "local s = import 'service.libsonnet';\n";

test('navigation', async (context) => {
  const editor = await Editor.start(context, { files });

  await context.test('definition', async () => {
    const leads = async (marked, places) => assert.deepEqual(await editor.locate('definition', marked), places, marked);
    await leads('local a = 1; local f(a) = ‸a; a', ['main.jsonnet:1:22 a']);
    await leads('[x‸ for /* x */ x in []]', ['main.jsonnet:1:16 x']);
    await leads("import 'serv‸ice.libsonnet'", ['service.libsonnet:1:1']);
    await leads(`${SERVICE}s.new('a').po‸rt`, ['service.libsonnet:5:38 port']);
    await leads(`${SERVICE}s.new(na‸me='a')`, ['service.libsonnet:5:7 name']);
    await leads("(import 'data.json').‸size", ['data.json:2:3 "size"']);
    await leads(`${SERVICE}(s + { replicas+: 1 } + { 'replicas': 3 }).‸replicas`, [
      "main.jsonnet:2:27 'replicas'",
      'main.jsonnet:2:8 replicas',
      'service.libsonnet:3:3 replicas',
    ]);
    await leads('{ a: 1 } { a: super.‸a + 1 } { a: 3 }', ['main.jsonnet:1:3 a']);
    await leads('{ a: 1 } { ‸a: 2 }', ['main.jsonnet:1:12 a', 'main.jsonnet:1:3 a']);
    await leads('std.mergePatch({ a: 1 }, { a: 2 }).‸a', ['main.jsonnet:1:28 a', 'main.jsonnet:1:18 a']);
    await leads("{ [k]: 1 for k in ['a'] }['‸a']", ['main.jsonnet:1:4 k']);
    await leads("(if std.extVar('x') then { a: 1 }).‸a", ['main.jsonnet:1:28 a']);
    await leads('{ a: 1 }.‸b', []);
  });

  await context.test('positions with emoji, tabs and CRLF', async () => {
    const text = "\ufefflocal o = {\r\n\t'😀é': '😀', key: 1 };\r\n\t['😀', o.k‸ey]";
    assert.deepEqual(await editor.locate('definition', text), ['main.jsonnet:2:15 key']);
    const { range } = await editor.ask('hover', text);
    assert.deepEqual(range, { start: { line: 2, character: 10 }, end: { line: 2, character: 13 } });
  });

  await context.test('hover', async () => {
    const shows = async (marked, code, text = '') =>
      assert.equal(await editor.hover(marked), `\`\`\`jsonnet\n${code}\n\`\`\`${text && `\n\n${text}`}`);
    await shows(`${SERVICE}s.‸replicas`, 'replicas: 1', 'How many run.');
    await shows(`${SERVICE}s.‸new`, 'new(name, port=80)', 'Makes a "service".');
    await shows(`${SERVICE}local make = s.new; ‸make`, 'make(name, port=80)', 'Makes a "service".');
    await shows(
      "local ‸o = { a: 0.1, b:: [1], c: error 'x', f(x): x }; 1",
      'o: { a: 0.1, b:: […], c: error, f: function(x) }',
    );
    await shows('/**\n * Twice.\n */\nlocal f(x) = 2 * x; f‸(1)', 'f(x)', 'Twice.');
    await shows('local f(x) = ‸x; f(21)', 'x: 21');
    await shows('local f(x) = ‸x; 1', 'x');
    await shows('std.‸sort', 'std.sort(arr, keyF=id)', 'The elements of `arr` in rising order of `keyF(element)`.');
    assert.equal(await editor.hover('1 +‸ 1'), undefined);
  });

  await context.test('signature help', async () => {
    const active = async (marked) => {
      const { signatures, activeParameter } = await editor.ask('signatureHelp', marked);
      const [{ label, parameters }] = signatures;
      return [label, label.slice(...parameters[activeParameter].label)];
    };
    assert.deepEqual(await active(`${SERVICE}s.new(‸`), ['new(name, port=80)', 'name']);
    assert.deepEqual(await active(`${SERVICE}s.new([1, 2], ‸)`), ['new(name, port=80)', 'port=80']);
    assert.deepEqual(await active(`${SERVICE}{\n  a: s.new('a', ‸\n  b: 1,\n}`), ['new(name, port=80)', 'port=80']);
    assert.deepEqual(await active(`${SERVICE}s.new(port=‸`), ['new(name, port=80)', 'port=80']);
    assert.deepEqual(await active("std.join(',', std.map(‸))"), ['map(func, arr)', 'func']);
    assert.equal(await editor.ask('signatureHelp', 'std.length([])‸'), null);
  });

  await context.test('references', async () => {
    const find = (marked, name, includeDeclaration) =>
      editor.locate('references', marked, name, { context: { includeDeclaration } });
    assert.deepEqual(await find('local ‸a = 1; [a, local a = 2; a, { a: a }]', 'main.jsonnet', false), [
      'main.jsonnet:1:15 a',
      'main.jsonnet:1:39 a',
    ]);
    assert.deepEqual(await find(LIBRARY.replace('replicas', '‸replicas'), 'service.libsonnet', true), [
      'service.libsonnet:3:3 replicas',
      'other.jsonnet:2:21 replicas',
    ]);
    assert.equal((await editor.ask('documentHighlight', 'local a = 1; ‸a + a')).length, 3);
  });

  await context.test('rename', async () => {
    const rename = (marked, newName, name = 'main.jsonnet') => editor.ask('rename', marked, name, { newName });
    const renames = async (marked, expected) => {
      const [edits] = Object.values((await rename(marked, 'z')).changes);
      assert.equal(TextDocument.applyEdits(TextDocument.create('', '', 0, marked.replace('‸', '')), edits), expected);
    };
    await renames('local a = 1; [‸a, function(a) a, { a: a }]', 'local z = 1; [z, function(a) a, { a: z }]');
    await renames('local f(‸p) = p, g(p) = p; f(p=1) + g(p=1)', 'local f(z) = z, g(p) = p; f(z=1) + g(p=1)');
    await renames(
      '{ f(‸p): p, g(p): p, a: self.f(p=1) + $.g(p=1) }',
      '{ f(z): z, g(p): p, a: self.f(z=1) + $.g(p=1) }',
    );

    const { changes } = await rename(LIBRARY.replace('(name', '(‸name'), 'title', 'service.libsonnet');
    assert.deepEqual(
      Object.entries(changes).flatMap(([uri, edits]) => edits.map(({ range }) => editor.describe({ uri, range }))),
      ['service.libsonnet:5:7 name', 'service.libsonnet:5:32 name', 'other.jsonnet:2:8 name'],
    );

    for (const [marked, name, reason] of [
      ['local a = 1; local ‸b = 2; a + b', 'a', /change what a means on line 1/],
      ['local ‸a = 1; function(b) a', 'b', /change what a means/],
      ['local ‸a = 1; std.abs(a)', 'std', /change what std means/],
      ['function(‸a, b) 1', 'b', /already declared/],
      ['local ‸a = 1; a', 'self', /cannot be the name/],
      ['{ f(‸p):: p, call(g):: g(p=1) }', 'z', /main.jsonnet:1 may or may not/],
      ['local f(‸p) = p, g(p) = p; [h(p=1) for h in [f, g]]', 'z', /also goes to another function/],
      ['{ ‸a: 1 }', 'z', /Only a variable/],
      ['local ‸a = 1; a +', 'z', /until the file parses/],
    ]) {
      await assert.rejects(rename(marked, name), reason, marked);
    }
  });

  await context.test('outline', async () => {
    const symbols = await editor.ask(
      'documentSymbol',
      "local f(x) = x;\n{ '#a': { b: 1 }, a: { [f(1)]: super.x }, b: ",
    );
    const names = (list) => list.map(({ name, children }) => (children.length > 0 ? [name, names(children)] : name));
    assert.deepEqual(names(symbols), ['f', ['a', ['[f(1)]']], 'b']);
    assert.equal(editor.quote('main.jsonnet', symbols[1].children[0].range), '[f(1)]: super.x');
  });
});
