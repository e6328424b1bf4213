import assert from 'node:assert/strict';
import { relative } from 'node:path';
import { test } from 'node:test';
import { Cjson } from '../../api/node/cjson.ts';
import { VM } from '../../api/node/vm.ts';
import { Sandbox } from '../../tests/commands/sandbox.ts';

const of = (text: string) => new Cjson(text, true);
const dataOf = (text: string) => of(text).deserialize();
const run = (text: string, vm = new VM()) =>
  vm.evaluateSnippet(text, { dialect: 'cjson', as: 'value', name: 'a.cjson' });

test('the syntax is strict JSON, with any value at the top', () => {
  for (const text of ['1', '-0', '"a"', 'null', '[]', '{"a":1,"b":2,"a":3}', '1e-7', '"\\u00e9\\ud83d\\ude00\\/"']) {
    assert.deepEqual(dataOf(text), JSON.parse(text));
  }
  for (const text of [
    '',
    '[1,]',
    '{"a":1,}',
    '{a:1}',
    "'a'",
    '01',
    '1.',
    '+1',
    '"\t"',
    '"\\x"',
    '"a',
    '1 2',
    'nulls',
  ]) {
    assert.throws(() => of(text), { name: 'SyntaxError', message: /^<string>:1:\d/ }, text);
  }
  assert.throws(() => of('{"a": [1,\n  1e999]}'), { message: '<string>:2:3-8 The number is too large (at a[1])' });
});

test('the contents of strings are never special', () => {
  const data = { '$.a': '$.a', b: '<b>', c: '$import "x"', d: '\n// no', e: '$$ $& "' };
  assert.deepEqual(of(JSON.stringify(data)).inject({ b: 1 }).deserialize(), data);
});

test('comments are whole lines, end in LF or CRLF, and have no effect', () => {
  for (const end of ['\n', '\r\n']) {
    const lines = [
      '// first',
      '{"u": "http://x",',
      '//',
      '\t// "i": $import "none",',
      '"v":',
      '// here',
      '1}',
      '// last',
    ];
    assert.deepEqual(dataOf(lines.join(end)), { u: 'http://x', v: 1 });
  }
  for (const text of ['1 // no', '[1, // no\n2]', '/* no */ 1']) assert.throws(() => of(text), /whole line/);
});

test('imports take any blanks, keep their text, and start from their own file', (context) => {
  const box = new Sandbox(context, {
    'main.cjson': '[$import\n\t"lib/a.txt", $import"lib/a.txt"]',
    'lib/a.txt': '$import   "b.json"',
    'lib/b.json': '"$$"',
  });
  assert.deepEqual(new Cjson(box.path('main.cjson')).deserialize(), ['$$', '$$']);
  assert.deepEqual(new Cjson(relative('.', box.path('main.cjson'))).deserialize(), ['$$', '$$']);
  assert.equal(dataOf(`$import ${JSON.stringify(box.path('lib/a.txt'))}`), '$$');
  assert.throws(() => of('[$import "package.json"]'), /:1:2-24 "package.json" is relative/);
  assert.throws(() => of(box.path('main.cjson')), SyntaxError);
});

test('the constructor reports a missing file, a cycle of imports, and bad syntax in an import', (context) => {
  const box = new Sandbox(context, {
    'a.cjson': '{"b": $import "b.cjson"}',
    'b.cjson': '[\n$import "./a.cjson"]',
    'lost.cjson': '{"k": $import "none.json"}',
    'outer.cjson': '$import "bad.json"',
    'bad.json': '{\n"k": tru}',
  });
  const load = (name: string) => () => new Cjson(box.path(name));
  assert.throws(load('a.cjson'), /b\.cjson:2:1-20 Cycle: .*a\.cjson -> .*b\.cjson -> .*a\.cjson \(at \[0\]\)/);
  assert.throws(load('lost.cjson'), { name: 'Error', message: /lost\.cjson:1:7-26 .*"none\.json".*\(at k\)/ });
  assert.throws(load('outer.cjson'), { name: 'SyntaxError', message: /bad\.json:2:6-9 .*"tru" \(at k\)/ });
  assert.throws(load('none.cjson'), { name: 'Error', message: /none\.cjson/ });
});

test('a reference takes both forms of index, any target, and goes through others', () => {
  const text = '{"g": [[1], [{"a_b-c": "\\"\\n"}]], "r": $.g, "max": 1, "maximum": 2, "größe": 3, "all": ALL}';
  const all = '[$.g[1][0], $.r.1.0.a_b-c, $.r[0], $.max,$.maximum, $.größe]';
  assert.deepEqual(dataOf(text.replace('ALL', () => all)).all, [{ 'a_b-c': '"\n' }, '"\n', [1], 1, 2, 3]);
  assert.deepEqual(dataOf('[7, $[0], $.1]'), [7, 7, 7]);
  for (const path of ['$', '$.', '$a', '$.a.', '$.a..b', '$.a[0]b', '$.a[x]'])
    assert.throws(() => of(`[${path}]`), SyntaxError, path);
});

test('a missing target and a cycle are named, on deserializing', () => {
  const missing = of('{"a": {"b": 1},\n "c": [$.a.x.y]}');
  const message = '<string>:2:8-15 Missing target $.a.x.y: a has no member "x" (at c[0])';
  assert.throws(() => missing.deserialize(), { name: 'Error', message });
  assert.deepEqual(missing.replace('a.x', { y: 2 }).deserialize().c, [2]);
  assert.throws(() => dataOf('{"a": $.b, "b": $.a}'), /1:7-10 Cycle: a value is defined only by itself: a -> b -> a/);
  assert.throws(
    () => dataOf('{"a": {"b": [$.a]}}'),
    /1:14-17 Cycle: a value contains itself: a -> a\.b -> a\.b\[0\] -> a/,
  );
  assert.throws(() => dataOf('{"a": [1], "b": $.a.length}'), /a is an array of length 1/);
  assert.deepEqual(dataOf('{"a": {"x": 1, "y": $.a.x}}').a.y, 1);
});

test('placeholders work anywhere, and their values stay data', () => {
  const document = of('{"a": <a>, "s": "<a>", "b": <b c.d-e_f>, "r": $.a, "in": $.o.k[0], "o": <o>}');
  const o = { k: ['$.a'], '<a>': '$import "x"' };
  const expected = { a: '"$$[1]', s: '<a>', b: null, r: '"$$[1]', in: '$.a', o };
  assert.deepEqual(document.inject({ a: '"$$[1]', 'b c.d-e_f': null, o, unknown: () => 1 }).deserialize(), expected);
  assert.deepEqual(JSON.parse(document.deserializeAsString()), expected);
});

test('injection goes in stages, by name or in bulk, and the first value stays', () => {
  const document = of('{"a": <a>, "b": <b>, "r": $.b, "in": $.b.k}');
  assert.equal(document.inject('a', 1), document);
  assert.deepEqual(document.deserialize(), { a: 1, b: '<-b->', r: '<-b->', in: '<-b->' });
  const b = { k: 2 };
  document.remove('r').inject({ a: 9, b });
  b.k = 3;
  assert.deepEqual(document.deserialize(), { a: 1, b: { k: 2 }, in: 2 });
  assert.throws(() => of('<a>').inject('a', undefined), TypeError);
});

test('as final output, an unfilled placeholder is an error; external variables fill it', () => {
  assert.throws(() => run('{\n"k": [<who>]}'), /a\.cjson:2:7-12 Unfilled placeholder <who>.*\(at k\[0\]\)/);
  const vm = new VM().extVar('s', '$.o').extCode('o', '{ l: [{ k: 1 + 1 }], h:: 0, n: null }');
  const text = (path: string) => `{"s": <s>, "o": <o>, "l": $.o.l, "k": ${path}}`;
  assert.deepEqual(run(text('$.l[0].k'), vm), { s: '$.o', o: { l: [{ k: 2 }], n: null }, l: [{ k: 2 }], k: 2 });
  assert.throws(() => run(text('$.l[1]'), vm), /a\.cjson:1:39-45 Missing target \$\.l\[1\]: l is an array of length 1/);
  assert.throws(() => run(text('$.o.h'), vm), /o has no member "h"/);
  assert.throws(() => run(text('$.o.n.x'), vm), /o\.n is null/);
  assert.throws(() => run(text('$.s[0]'), vm), /s is a string/);
});

test('remove resolves first, and deletes exactly one member or element', () => {
  const text = '{"o": {"n": 1, "t": true, "s": "(x)", "o": {"n": 1}}, "l": [1, 2, 3], "c": $.o, "n": $.o.n}';
  const document = of(text).remove('$.o.n').remove(['o.t', '$.c.s', '$.l[0]', '$.l[0]', '$.absent', '$.l[9]']);
  const expected = { o: { s: '(x)', o: { n: 1 } }, l: [3], c: { n: 1, t: true, o: { n: 1 } }, n: 1 };
  assert.deepEqual(document.deserialize(), expected);
  assert.throws(() => document.remove(['$.n', '$.x.y']), /Missing target \$\.x\.y: the document has no member "x"/);
  assert.deepEqual(document.deserialize(), expected);
});

test('replace sets a member or element, which references see until they are resolved', () => {
  const document = of('{"a": [1, 2], "r": $.a[0], "c": $.a}');
  assert.deepEqual(document.replace('a[0]', '$.x').deserialize(), { a: ['$.x', 2], r: '$.x', c: ['$.x', 2] });
  document.replace('$.a[0]', 5).replace('$.c[2]', 6).replace('__proto__', 7);
  assert.equal(JSON.stringify(document.deserialize()), '{"a":[5,2],"r":"$.x","c":["$.x",2,6],"__proto__":7}');
  assert.throws(() => document.replace('$.x.y', 1), /no member "x"/);
  assert.throws(() => document.replace('$.a[5]', 1), /a is an array of length 2/);
  assert.throws(() => document.replace('$.r.k', 1), /r is a string/);
});

test('deserialize gives a value of its own each time', () => {
  const document = of('{"a": [1], "b": $.a}');
  const first = document.deserialize();
  first.a.push(2);
  document.json.parse('a').push(3);
  assert.deepEqual([first.b, document.deserialize().a, document.json.parse('a')], [[1], [1], [1]]);
});

test('deserializeAsString keeps the layout', () => {
  const plain = ' {\r\n\t"a" :1.50 , "\\u0062": [ ],\r\n "c": [1\n,2 ] }\n';
  assert.equal(of(plain).deserializeAsString(), plain);
  const document = of(
    '// top\n{\n  // note\n  "a": [1,  2],\n  "b": $.a,\n  "c": <c>,\n  "d": <d>\n  // end\n}\n// last',
  );
  assert.equal(
    document.inject('c', { k: 1 }).deserializeAsString(),
    '{\n  "a": [1,  2],\n  "b": [1,  2],\n  "c": {"k":1},\n  "d": "<-d->"\n}\n',
  );
  assert.equal(
    document.remove(['a', 'd']).replace('e', 0).deserializeAsString(),
    '{\n  "b": [1,  2],\n  "c": {"k":1},\n  "e": 0\n}\n',
  );
});

test('isContentJson tests the source, and its static form a string', (context) => {
  assert.deepEqual([of('[1]').isContentJson(true), of('[1, $.0]').isContentJson()], [true, false]);
  assert.deepEqual(
    ['{"a": "<b>"}', '<b>', '// c\n1'].map((text) => Cjson.isContentJson(text)),
    [true, false, false],
  );
  assert.equal(Cjson.isContentJson(new Sandbox(context, { a: '1' }).path('a'), true), true);
  assert.throws(() => Cjson.toString(undefined), TypeError);
});

test('json.parse reads the grammar of references, on resolved values', () => {
  const { json } = of('{"list": [[4]], "r": $.list, "$schema": 1, "a b": 2}');
  assert.deepEqual(['$.list[0]', 'r.0[0]', '$schema', '$.a b'].map(json.parse), [[4], 4, 1, 2]);
  for (const path of ['$.x', 'list[1]', 'list.length', 'toString']) assert.equal(json.parse(path), undefined);
  assert.throws(() => json.parse('$.x.y'), /no member "x"/);
  assert.throws(() => json.parse('$'), SyntaxError);
});

test('getAllKeys and getAllValues give each leaf once, in the order of the document', () => {
  const { json } = of('{"z": null, "2": [1, {"k": 2}, []], "g": [[3]], "e": {}, "a.b": $.g}');
  for (let round = 0; round < 2; round++) {
    assert.deepEqual(json.getAllValues(), [null, 1, 2, 3, 3]);
    assert.deepEqual(json.getAllKeys(), ['z', '2[0]', '2[1].k', 'g[0][0]', '["a.b"][0][0]']);
  }
  assert.deepEqual(json.getAllKeys().map(json.parse), json.getAllValues());
  const list = of('[1, [2]]').json;
  assert.deepEqual([list.getAllKeys(), list.getAllValues(), list.parse('[1][0]')], [['[0]', '[1][0]'], [1, 2], 2]);
});

test('imports may arrive late, and a changed one is seen', async () => {
  const files: Record<string, string> = { 'main.cjson': '[$import "b", $import "c"]', b: '$.1', c: '1' };
  const vm = new VM({ importer: { import: async (_, path) => ({ foundAt: path, contents: files[path] }) } });
  assert.deepEqual(await vm.evaluateSnippetAsync('import "main.cjson"', { as: 'value' }), [1, 1]);
  files.c = '2';
  assert.deepEqual(await vm.invalidate(['c']).evaluateSnippetAsync('import "main.cjson"', { as: 'value' }), [2, 2]);
});
