import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decodeYamlStream, YamlError } from './decode.ts';

/** YAML, and the JSON that go-jsonnet v0.22.0 gives for it. */
const ACCEPTED: [string, string][] = [
  ['', 'null'],
  ['\n', 'null'],
  ['# only\n', 'null'],
  ['a: 1', '{"a": 1}'],
  ['---', '[null]'],
  ['---\n---\n', '[null,null]'],
  ['a: 1\n---', '[{"a": 1},null]'],
  ['# c\n---\na: 1', '[null,{"a": 1}]'],
  ['--- a\n--- [b]\n--- |\n c\n', '["a",["b"],"c\\n"]'],
  ['---a', '"---a"'],
  ['a\n...\nb: [', '"a"'],
  ['a: 1\n%YAML 1.1\n---\nb', '[{"a": 1},"b"]'],
  ['\ufeffa: 1', '{"a": 1}'],
  ['\ufeff---\na: 1', '{"a": 1}'],
  ['a: 1\r\n---\r\nb: |\r\n  x\r\n  y\r\n', '[{"a": 1},{"b": "x\\ny\\n"}]'],
  ['a: 1\rb: 2', '{"a": 1,"b": 2}'],
  ['a: |+\n x\r\r\n\r', '{"a": "x\\n\\n"}'],
  [
    '[y, N, yes, No, ON, off, True, tRUE, ~, null, NULL, nULL]',
    '[true,false,true,false,true,false,true,"tRUE",null,null,null,"nULL"]',
  ],
  ['[010, 0o10, 089, 0x1F, -0X1f, 0b101, 0b-1, 1_000, 1__0_, _1, +1, -0]', '[8,8,89,31,-31,5,-1,1000,10,"_1",1,0]'],
  [
    '[1:30, 190:20:30.15, 2001-12-14, 2001-12-14T21:59:43Z]',
    '["1:30","190:20:30.15","2001-12-14","2001-12-14T21:59:43Z"]',
  ],
  [
    '[1., .5, -.5, 1e3, 1E+3, -0.0, 1e999, .5_5, ._5, 1_0.5, 0x1p3, .]',
    '[1,0.5,-0.5,1000,1000,-0,"1e999",0.55000000000000004,"._5",10.5,"0x1p3","."]',
  ],
  [
    '[9007199254740993, 18446744073709551615, 18446744073709551616, 0xffffffffffffffffff]',
    '[9007199254740992,18446744073709551616,18446744073709551616,"0xffffffffffffffffff"]',
  ],
  ['a: .nan\na: 1', '{"a": 1}'],
  [
    '{1: a, 0x10: b, yes: c, 1.50: d, 1e6: e, 0.00001: f, .inf: g, 3.14159265358979: h}',
    '{".inf": "g","1": "a","1.5": "d","16": "b","1e+06": "e","1e-05": "f","3.1415927": "h","true": "c"}',
  ],
  ['1e40: a', '{".inf": "a"}'],
  ['{2097152.25: a, -0.0: b, .nan: c}', '{"-0": "b",".nan": "c","2.0971522e+06": "a"}'],
  ['{}: b', '{ }'],
  ['[]: b', '[ ]'],
  ['a: {~: 1}\na: 2', '{"a": 2}'],
  ['__proto__: {a: 1}\n<<: {__proto__: 2, constructor: 3}', '{"__proto__": 2,"constructor": 3}'],
  ['a: 1\n<<: {a: 2, b: 2}\nb: 3', '{"a": 2,"b": 3}'],
  ['- &p {a: 1}\n- &q {a: 2, b: 2}\n- <<: [*p, *q]', '[{"a": 1},{"a": 2,"b": 2},{"a": 1,"b": 2}]'],
  ["'<<': {a: 1}", '{"<<": {"a": 1}}'],
  ["! '<<': {a: 1}", '{"a": 1}'],
  ['a: &x 1\nb: *x\nc: &x 2\n*x : *x', '{"2": 2,"a": 1,"b": 1,"c": 2}'],
  ['&m\n&k a: *k', '{"a": "a"}'],
  ['a: &x\n- 1\nb: *x', '{"a": [1],"b": [1]}'],
  [
    "[!!str 1, !!int '1', !!float 1, !!bool 'y', !!null '', ! 1, !custom 1, !!set {a}, !!str ]",
    '["1",1,1,true,null,"1","1",{"a": null},""]',
  ],
  ["!<tag:yaml.org,2002:int> '7'", '7'],
  ['!!timestamp 2001-2-28', '"2001-2-28"'],
  ['!!binary aGVsbG8=', '"hello"'],
  ['!!binary |\n  w6ni\n  gg==', '"é\ufffd\ufffd"'],
  ['a:\t1\t# c', '{"a": 1}'],
  ['a: b\n \t\nc: d', '{"a": "b","c": "d"}'],
  ['[a,\n\tb]', '["a","b"]'],
  ['a:\n  b: "x\ny"', '{"a": {"b": "x y"}}'],
  ['a:\n  b: [1,\n2\n]', '{"a": {"b": [1,2]}}'],
  ["a: 'x'#c", '{"a": "x"}'],
  ['[a:b, a:, {a:1}, "a":1, ? b]', '["a:b","a:",{"a:1": null},{"a": 1},{"b": null}]'],
  ['{a, b: , ? c : d}', '{"a": null,"b": null,"c": "d"}'],
  ['? a\n: - b\n? c', '{"a": ["b"],"c": null}'],
  ['  a: 1\nb: 2', '{"a": 1}'],
  ['{a: 1} rest', '{"a": 1}'],
  ['a\n  b\n\n c', '"a b\\nc"'],
  ["'a''b\n\n  c'", '"a\'b\\nc"'],
  ['"\\x41\\u00e9\\U0001F600\\\'\\_\\N\\e"', '"Aé😀\'\u00a0\\u0085\\u001b"'],
  ['"a \\\n\n  b"', '"a \\nb"'],
  ["'a \u2028 b\n\u2029\nc'", '"a\u2028b\u2029\\nc"'],
  ['a: 1\u0085b: 2', '{"a": 1,"b": 2}'],
  [
    'a: |\n  x\n\n   y\n\nb: >-\n  x\n  y\n\n   z\n  w\nc: |+\n  x\n\n',
    '{"a": "x\\n\\n y\\n","b": "x y\\n\\n z\\nw","c": "x\\n\\n"}',
  ],
  ['a: |2\n    x\n', '{"a": "  x\\n"}'],
  ['a:\n|\n x', '{"a": "x\\n"}'],
  ['|\nx', '""'],
  ['a: |', '{"a": ""}'],
];

/** YAML that go-jsonnet v0.22.0 refuses, and our message. */
const REFUSED: [string, string][] = [
  ['--- a: 1', 'line 1: expected the end of the document, but found ":"'],
  ['...\n', 'line 1: "..." ends a document that has not begun'],
  ['%YAML 1.1\n---\na', 'line 1: directives such as %YAML are not supported'],
  ['a: .inf', 'line 1: infinity and NaN have no JSON equivalent'],
  ['~: a', 'line 1: null cannot be a key'],
  ['18446744073709551615: a', 'line 1: 18446744073709551615 cannot be a key'],
  ['[a]: b', 'line 1: a collection cannot be a key'],
  ['a: &s [{b: 1}]\n<<: *s', 'line 2: "<<" needs a mapping, or a sequence of mappings'],
  ['<<: 1', 'line 1: "<<" needs a mapping, or a sequence of mappings'],
  ['a: *x', 'line 1: the anchor &x is not defined'],
  ['&x [*x]', 'line 1: the anchor &x contains itself'],
  ['a: &x 1\n---\n*x', 'line 3: the anchor &x is not defined'],
  ['&a.b c', 'line 1: expected a letter, a digit, "-" or "_" in the name of an anchor, but found "."'],
  ['!!int a', 'line 1: "a" is not a valid !!int'],
  ['!e!x a', 'line 1: the handle of the tag !e!x is not defined'],
  ['!!timestamp 2001-2-29', 'line 1: "2001-2-29" is not a valid !!timestamp'],
  ['!!binary aGVsbG8', 'line 1: "aGVsbG8" is not a valid !!binary'],
  ['a:\n\tb: 1', 'line 2: a tab cannot be used as indentation'],
  ['-\ta', 'line 1: a tab cannot be used as indentation'],
  ["a: 'b'\n \t\nc: d", 'line 2: a tab cannot be used as indentation'],
  ['[a?b]', 'line 1: expected "," or "]" in the collection from line 1, but found "?"'],
  ['[a,,b]', 'line 1: expected a value, but found ","'],
  ['[a', 'line 2: expected "," or "]" in the collection from line 1, but the document ends'],
  ['a: b: c', 'line 1: a mapping cannot start here; check the indentation, or add quotes'],
  ['a: - b', 'line 1: expected a value, but found "-"'],
  ['a:\n    b: 1\n  c: 2', 'line 3: expected an entry at column 1, but found "c"'],
  ['- a\nb: 1', 'line 2: expected "- " before an item of the sequence, but found "b"'],
  ['a: 1\nb', 'line 2: expected ": " after the key'],
  ['{a: 1} @', 'line 1: expected the end of the document, but found "@"'],
  ["'a' b: c", 'line 1: expected the end of the document, but found ":"'],
  ['a: @b', 'line 1: expected a value, but found "@"'],
  ['"\\/"', 'line 1: invalid escape \\/ in a quoted string'],
  ['"\\ud83d\\ude00"', 'line 1: the escape \\ud83d is not a Unicode character'],
  ["'a", 'line 1: the quoted string is never closed'],
  ['a: \u0001', 'line 1: the character U+0001 is not allowed'],
  ['a: |\n   \n  x', 'line 3: expected an entry at column 1, but found "x"'],
  ['a: |\n \tx', 'line 2: a tab cannot be used as indentation'],
  ['a: |0\n x', 'line 1: expected the end of the line after the header of a block scalar, but found "0"'],
];

/** What std.parseYaml returns, with ordinary prototypes so that it compares with parsed JSON. */
function parseYaml(text: string): unknown {
  const { documents, isStream } = decodeYamlStream(text);
  return structuredClone(isStream && documents.length > 0 ? documents : (documents[0] ?? null));
}

function assertRefused(text: string, message: RegExp): void {
  assert.throws(
    () => decodeYamlStream(text),
    (error) => error instanceof YamlError && message.test(error.message),
  );
}

/** Anchors that each hold `width` aliases of the one before. */
function aliasChain(levels: number, width: number): string {
  let text = '- &a0 [x]\n';
  for (let level = 1; level <= levels; level++) text += `- &a${level} [${`*a${level - 1},`.repeat(width)}]\n`;
  return text;
}

test('gives the values that go-jsonnet gives', () => {
  for (const [text, json] of ACCEPTED) assert.deepEqual(parseYaml(text), JSON.parse(json), JSON.stringify(text));
});

test('refuses what go-jsonnet refuses, with line and cause', () => {
  for (const [text, message] of REFUSED)
    assert.throws(() => decodeYamlStream(text), { name: 'YamlError', message }, JSON.stringify(text));
});

test('counts lines across blank lines, scalars and documents', () => {
  assertRefused('a: b\n\n\nc: |\n\n x\n---\nd: "e\n f"\ng: h\n\ni: *j', /^line 12: /);
});

test('limits implicit keys to 1024 characters', () => {
  assert.deepEqual(parseYaml('😀'.repeat(1024) + ': 1'), { ['😀'.repeat(1024)]: 1 });
  assertRefused('a'.repeat(1025) + ': 1', /^line 1: /);
});

test('loses an unterminated last line of 4096 bytes, as go-jsonnet does', () => {
  assert.deepEqual(parseYaml('a: 1\nb: ' + 'x'.repeat(4093)), { a: 1 });
});

test('refuses an alias bomb', () => {
  assert.doesNotThrow(() => decodeYamlStream(aliasChain(2, 9)));
  assertRefused(aliasChain(30, 9), /aliases expand to too much data/);
});

test('refuses very deep nesting, also through aliases', () => {
  const nested = (inner: string): string => '['.repeat(600) + inner + ']'.repeat(600);
  assert.doesNotThrow(() => decodeYamlStream('['.repeat(1000) + ']'.repeat(1000)));
  for (const opener of ['[', '{a: ', '- ', '? ']) assertRefused(opener.repeat(100_001), /nested more than 1000 deep/);
  assertRefused(`- &a ${nested('x')}\n- ${nested('*a')}`, /nested more than 1000 deep/);
});
