import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SHAPES } from '../compiler/ast/schema.ts';
import { MemoryImporter, VM } from './index.ts';
import { desugar, freeVariables, parse, print, walk } from './syntax.ts';

const EVERYTHING = `// Head
local f(x, y=2) = x + y, lib = import 'lib';  // Tail
assert f(1, y=3) tailstrict == 4 : 'sum';

{ a: 1 } {
  local l = [1, 2, 3][1:],
  assert self.a == 2,
  /* within */ a+: super.a,
  'b c':: if 'a' in super then -$.a else error @"no",
  ['d']::: [i * 1_0 for i in l if true],
  e: { [k]: null for k in ['k'] },
  g: (function() [importstr 'lib', importbin 'lib', lib])(),
  h: |||
    text
  |||,
}
# End
`;

const newVm = (files = { lib: '7' }) => new VM({ importer: new MemoryImporter(files) });
const resultOf = (node) => newVm().evaluate(node, { as: 'value' });
const EXPECTED = { a: 2, d: [20, 30], e: { k: null }, g: ['7', [55], 7], h: 'text\n' };

function kindsOf(node) {
  const kinds = new Set();
  walk(node, ({ kind }) => kinds.add(kind));
  return kinds;
}

const number = (value) => ({ kind: 'LiteralNumber', text: `${value}` });
const binary = (left, operator, right) => ({ kind: 'Binary', left, operator, right });

test('the parser makes every kind but the desugared object', () => {
  const kinds = kindsOf(parse(EVERYTHING));
  assert.deepEqual(
    Object.keys(SHAPES).filter((kind) => !kinds.has(kind)),
    ['DesugaredObject'],
  );
});

test('a node is plain data, with a location and fodder', () => {
  assert.deepEqual(parse("'é' +\n /* c */ x", 'f').right, {
    kind: 'Var',
    start: 15,
    end: 16,
    name: 'x',
    location: { file: 'f', begin: { line: 2, column: 10 }, end: { line: 2, column: 11 } },
    fodder: {
      token: [
        { kind: 'LineEnd', blanks: 0, indent: 1, comment: [] },
        { kind: 'Interstitial', blanks: 0, indent: 0, comment: ['/* c */'] },
      ],
    },
  });
});

test('print gives back the program', () => {
  assert.equal(print(parse(EVERYTHING)), EVERYTHING);
});

test('walk goes in source order, skips on false, and leaves what it entered', () => {
  const events = [];
  walk(parse('f([a], b)'), {
    enter: (part, parent) => events.push(`${parent?.kind ?? ''}>${part.name ?? part.kind}`) && part.kind !== 'Array',
    leave: (part) => events.push(`/${part.name ?? part.kind}`),
  });
  assert.equal(events.join(' '), '>Apply Apply>f /f Apply>Array /Array Apply>b /b /Apply');
});

test('free variables', () => {
  for (const [text, names] of [
    ['local a = b, b = c; function(p, q=p) a + q + std.d', 'c std'],
    ['{ local l = m, [l]: l, assert n }', 'l m n'],
    ['[x + y + z for x in y if w for y in x]', 'w y z'],
    ['{ local l = k, [k]: l for k in k }.a[1:] + l', 'k l'],
  ]) {
    assert.equal(freeVariables(parse(text)).join(' '), names);
    assert.equal(freeVariables(desugar(parse(text))).join(' '), names);
  }
});

test('desugar leaves the core language, which prints and evaluates', () => {
  const core = desugar(parse(EVERYTHING));
  const kinds = kindsOf(core);
  assert.ok(kinds.has('DesugaredObject'));
  for (const sugar of ['Object', 'ApplyBrace', 'Assert', 'Parens', 'Slice', 'ObjectAssert'])
    assert.ok(!kinds.has(sugar), sugar);
  assert.deepEqual(resultOf(core), EXPECTED);
  assert.deepEqual(resultOf(parse(print(core))), EXPECTED);
  assert.deepEqual(resultOf(parse(print(desugar(parse('local std = [1, 2]; std[1:]'))))), [2]);
});

test('a tree evaluates again and again, also as a clone, and stays as it was', () => {
  const tree = parse(EVERYTHING);
  const clone = structuredClone(tree);
  for (const node of [tree, tree, clone, JSON.parse(JSON.stringify(tree))]) assert.deepEqual(resultOf(node), EXPECTED);
  desugar(tree);
  print(tree);
  assert.deepEqual(tree, parse(EVERYTHING));
});

test('an edited tree prints what it now means', () => {
  const tree = parse("{ a: 'old', b: [1], c: x.y, d: |||\n  t\n||| }");
  const [a, b, c, d] = tree.members;
  a.key = 'a-a';
  a.value.value = "it's";
  b.value.elements.push(number(2), number(3));
  c.value.index = 'if';
  d.value.value = 'u\nv';
  assert.equal(print(tree), "{ 'a-a': 'it\\'s', b: [1, 2, 3], c: x['if'], d: |||-\n  u\n  v\n||| }\n");
});

test('print adds the parentheses that a hand-built tree needs', () => {
  const sum = binary(number(1), '+', number(2));
  const open = parse('if false then 1');
  for (const [node, text] of [
    [binary(sum, '*', sum), '(1 + 2) * (1 + 2)'],
    [binary(sum, '-', sum), '1 + 2 - (1 + 2)'],
    [{ kind: 'Unary', operator: '-', operand: sum }, '-(1 + 2)'],
    [binary(parse('1 + local a = 1; a'), '+', number(2)), '(1 + local a = 1; a) + 2'],
    [{ kind: 'Apply', target: parse('function() 1') }, '(function() 1)()'],
    [{ ...parse('if true then 0 else 2'), consequent: open }, 'if true then (if false then 1) else 2'],
  ]) {
    assert.equal(print(node), `${text}\n`);
    assert.equal(resultOf(node), resultOf(parse(text)));
  }
});

test('errors keep their places, in a tree pieced together from two files', () => {
  const tree = parse('[\n  0,\n]', 'outer');
  tree.elements[0] = parse("1 + error 'boom'", 'inner');
  assert.throws(
    () => resultOf(tree),
    ({ message, frames: [{ location }] }) => `${message} ${location.file}:${location.begin.column}` === 'boom inner:5',
  );
  assert.throws(() => resultOf(parse('1 +\n  x', 'f')), { message: 'f:2:3-4 Unknown variable: x', excerpt: '  x' });
  assert.throws(() => resultOf({ kind: 'Var', name: 'x' }), { message: '<tree>:1:1 Unknown variable: x' });
});

test('a field that an edit repeats is an error', () => {
  const tree = parse('{ a: 1 }');
  tree.members.push(tree.members[0]);
  assert.throws(() => resultOf(tree), /Duplicate field name: "a"/);
});

test('imports start from the file of the tree, or of a part of it', () => {
  const files = { 'dir/main': "[import 'lib'] // c", 'dir/lib': '1', lib: '2' };
  const importer = {
    import(from, path) {
      const foundAt = from.replace(/[^/]*$/, '') + path;
      return { foundAt, contents: files[foundAt] };
    },
  };
  const vm = new VM({ importer });
  const { node, foundAt } = vm.importAst('', 'dir/main');
  assert.equal(foundAt, 'dir/main');
  assert.equal(print(node), "[import 'lib']  // c\n");
  assert.deepEqual(vm.evaluate(node, { as: 'value' }), [1]);
  assert.equal(vm.evaluate(binary(number(10), '+', structuredClone(node.elements[0]))), '11\n');
  assert.equal(vm.evaluate(parse("import 'lib'")), '2\n');
});

test('variables take a tree as it stands at the call', () => {
  const node = parse('1 + 1');
  const vm = newVm().extNode('e', node);
  node.operator = '-';
  vm.tlaNode('t', node);
  assert.deepEqual(vm.evaluateSnippet("function(t) [std.extVar('e'), t]", { as: 'value' }), [2, 0]);
});

test('a malformed tree is refused by its path', () => {
  const loop = binary(null, '+', number(1));
  loop.left = loop;
  let deep = number(1);
  for (let level = 0; level < 1000; level++) deep = { kind: 'Parens', inner: deep };
  for (const [node, message] of [
    [null, /root must be an expression, not null/],
    ['1 + 1', /root must be an expression, not "1 \+ 1"/],
    [
      { kind: 'Array', elements: [number(1), { kind: 'Nope' }] },
      /root.elements\[1\] must be an expression, not a node of kind Nope/,
    ],
    [binary(number(1), '**', number(1)), /root.operator must be a binary operator/],
    [binary(number(1), '+'), /root.right must be an expression, not undefined/],
    [number(-1), /root.text must be the text of a number/],
    [{ kind: 'Local', binds: [], body: number(1) }, /root has no binds/],
    [{ kind: 'ArrayComp', body: number(1), clauses: [] }, /ForSpec as its first clause/],
    [loop, /root.left contains itself/],
    [deep, /nested more than 1000 deep/],
  ]) {
    for (const use of [resultOf, print, desugar, freeVariables])
      assert.throws(() => use(node), { name: 'TypeError', message });
  }
  assert.throws(
    () => print({ ...number(1), fodder: { token: [{ kind: 'Interstitial', comment: ['2 +'] }] } }),
    TypeError,
  );
});
