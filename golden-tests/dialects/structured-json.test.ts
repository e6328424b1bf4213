import assert from 'node:assert/strict';
import { test } from 'node:test';
import { VM } from '../../api/node/vm.ts';
import { build, update } from '../../api/structured-json.ts';

const print = (source: unknown, options = {}) =>
  new VM(options).evaluateSnippet(JSON.stringify(source, null, 1), { dialect: 'structured-json', name: 'a.json' });

test('any cycle through objects can be walked', () => {
  const { a } = build({ a: { id: 1, n: '<= b' }, b: { id: 2, n: '<= a' } });
  assert.deepEqual([a.n.id, a.n.n.id, a.n.n.n.id], [2, 1, 2]);
  assert.equal(build({ a: { id: 1, n: '<= b << a' }, b: { id: 2 } }).a.n.n.n.id, 2);
  assert.equal(build({ $t: { id: 3, kid: { '<<': '$t' } }, tree: '<= $t' }).tree.kid.kid.kid.id, 3);
  const deep = build({ $t: { '>> >> >>': { on: true }, kid: { '<<': '$t' }, a: { b: { c: {} } } }, tree: '<= $t' });
  assert.equal(deep.tree.kid.kid.kid.a.b.c.on, true);
});

test('printing a cycle is an error with its chain', () => {
  const source = { a: { n: '<= b' }, b: { n: '<= a' }, fine: { x: 1 } };
  const chain = /Cycle: a value contains itself: a -> a\.n -> b\.n -> a \(at b\.n\)/;
  assert.throws(() => print(source), { name: 'StaticError', message: /^a\.json:6:8-14 / });
  assert.throws(() => print(source), chain);
  const built = build(source);
  for (const part of [built, built.a, built.b, built.b.n]) assert.throws(() => JSON.stringify(part), chain);
  assert.equal(JSON.stringify(built.fine), '{"x":1}');
});

test('a value defined only by itself is an error with its chain', () => {
  assert.throws(() => build({ a: '<= a' }).a, /defined only by itself: a -> a/);
  assert.throws(() => print({ a: '<= b', b: '<= c.d', c: '<= a' }), /itself: a -> b -> c -> a/);
  assert.throws(() => print({ a: '<= a << b', b: {} }), /itself: a -> a/);
  assert.throws(() => build({ a: { '<<': '<= b' }, b: { '<<': '<= a' } }), /itself: a -> b -> a/);
});

test('only the forms of the language are operators', () => {
  const source = {
    a: 'x = y',
    b: 'two  blanks',
    c: 'a <= b',
    d: '<< x',
    'k  k': 1,
    '<<x': 2,
    '<< >>': 3,
    '<<<': 4,
    $: 5,
  };
  assert.deepEqual(build(source), source);
  assert.deepEqual(build({ 'a b': 1, c: ' \t<=a b ', d: '$x', $x: 1 }), { 'a b': 1, c: 1, d: '$x' });
  assert.deepEqual(build({ a: { b: { ' <<<< ': { x: 1 } } } }), { a: { b: {}, x: 1 } });
});

test('null is a value, and counts as present', () => {
  assert.deepEqual(build({ a: null, b: '<= a', '<<': { a: 1 }, '>>': null }), { a: null, b: null });
});

test('a missing target or an operand that is no object is named, when it is read', () => {
  const built = build({
    a: { n: 1, l: [0] },
    b: '<= a.x',
    c: '<= x.y',
    d: '<= a.n.z',
    e: '<= a.l.1',
    f: '<= a << a.n',
  });
  assert.equal(built.a.n, 1);
  assert.throws(() => built.b, /Missing target a\.x: a has no member "x" \(at b\)/);
  assert.throws(() => built.c, /Missing target x\.y: the document has no member "x"/);
  assert.throws(() => built.d, /a\.n is a number/);
  assert.throws(() => built.e, /a\.l is an array of length 1/);
  assert.throws(() => built.f, /Only objects can be merged: a\.n is a number \(at f\)/);
  assert.throws(() => build({ l: [1], a: '<= l[0]' }).a, /Missing target/);
  assert.throws(() => build({ a: '<= ' }).a, /Expected a path/);
  assert.throws(() => build({ a: { '<<': '<= nope' } }), /Missing target nope.*\(at a\.<<\)/);
  assert.throws(() => print({ port: 1, a: '<= prot' }), { message: /^a\.json:3:7-16 Missing/, suggestion: 'port' });
  assert.equal(print({ $unused: '<= nope' }), '{ }\n');
});

test('a block may stand at the root, merge, name a reference, or be a bare mixin', () => {
  const mixins = { $a: { x: 1 }, $b: { x: 2, y: 2 }, $alias: '<= $b' };
  assert.deepEqual(build({ ...mixins, '<<': '<= $a' }), { x: 1 });
  assert.deepEqual(build({ ...mixins, o: { '<<': '<= $a << $b' } }).o, { x: 1, y: 2 });
  assert.deepEqual(build({ ...mixins, o: { '<<': '<= $alias' } }).o, { x: 2, y: 2 });
  assert.deepEqual(build({ ...mixins, o: { '<<': '$a' } }).o, { x: 1 });
  assert.deepEqual(build({ n: 1, o: { '<<': '<= n', '>>': [1], '<< << <<': { x: 1 }, c: {} } }), {
    n: 1,
    o: { c: {} },
  });
});

test('a block is its text, without what that receives from outside', () => {
  const group = { '>>': { outer: 1 }, '>> >>': { deep: 1 }, item: { '<<': { inner: 1 }, part: {} } };
  const { copy, block } = build({ group, copy: '<= group.item', block: { '<<': '<= group.item' } });
  assert.deepEqual(copy, { part: { deep: 1 }, inner: 1, outer: 1 });
  assert.deepEqual(block, { part: {}, inner: 1 });
});

test('>> >> reaches into a >> block beside it, in either order', () => {
  for (const block of [{ part: {} }, '<= $m']) {
    const expected = { a: { part: { x: 1 } } };
    assert.deepEqual(build({ $m: { part: {} }, o: { '>> >>': { x: 1 }, '>>': block, a: {} } }).o, expected);
    assert.deepEqual(build({ $m: { part: {} }, o: { '>>': block, '>> >>': { x: 1 }, a: {} } }).o, expected);
  }
});

test('conditions follow references, take what is missing or null for false, and drop their block', () => {
  const flags = { no: null, off: false, on: 1, toOff: '<= off', toOn: '<= on', '<<': { added: true }, $p: { q: 1 } };
  const applies = (path: string) => 'x' in build({ ...flags, $m: '<= $p << $p', o: { [`<<? ${path}`]: { x: 1 } } }).o;
  assert.deepEqual(['no', 'toOff', 'a.b.c', 'on.x', 'added', '$m.r', 'on off'].filter(applies), []);
  for (const path of ['toOn', '$p', '$m.q', 'on toOn']) assert.ok(applies(path), path);
  assert.deepEqual(build({ o: { '<<? off': { x: '<= nope', '<< <<': { y: 1 } }, '>>? off': '<= nope', c: {} } }), {
    o: { c: {} },
  });
});

test('a mixin is found from where the reference is written, and evaluates like any member', () => {
  const built = build({ a: { $m: 1 }, b: '<= $m', $n: { $v: 'in', v: '<= $v' }, c: { $v: 'out', '<<': '$n' } });
  assert.throws(() => built.b, /Missing target \$m/);
  assert.deepEqual(built.c, { v: 'in' });
  const nested = { $a: { x: 1 }, $ab: { y: '<= $a.x', '<<': { z: 1 } }, m: '<= $a << $ab', n: { '<<? $a': '<= $a' } };
  assert.deepEqual(build({ o: nested }).o, { m: { x: 1, y: 1, z: 1 }, n: { x: 1 } });
  assert.deepEqual(build({ $schema: 'x', '>>': { d: 1 }, $m: {}, l: [{ $k: 1 }], a: '<= $m', b: '<= l.0 << a' }), {
    l: [{ $k: 1 }],
    a: {},
    b: { $k: 1 },
  });
});

test('build combines its arguments and evaluates a copy', () => {
  const first = { a: { x: 1 }, b: 1 };
  const built = build(first, undefined, { b: 2, c: '<= a' });
  assert.deepEqual(built, { a: { x: 1 }, b: 2, c: { x: 1 } });
  assert.notEqual(built.a, first.a);
  assert.deepEqual(build(), {});
  assert.throws(() => build('{}' as never), TypeError);
});

test('a reference is an enumerable getter that gives a fresh shallow copy', () => {
  const built = build({ a: { inner: {} }, b: '<= a' });
  const { get, set, enumerable } = Object.getOwnPropertyDescriptor(built, 'b') as PropertyDescriptor;
  assert.deepEqual([typeof get, set, enumerable], ['function', undefined, true]);
  assert.notEqual(built.b, built.b);
  assert.equal(built.b.inner, built.a.inner);
});

test('names that JavaScript knows are ordinary', () => {
  const text = '{"__proto__":{"x":1},"constructor":"<= __proto__.x","toJSON":1}';
  assert.equal(JSON.stringify(build(JSON.parse(text))), '{"__proto__":{"x":1},"constructor":1,"toJSON":1}');
  assert.throws(() => build({ a: '<= toString' }).a, /Missing target/);
  assert.equal(JSON.stringify(update(build(), '__proto__ <<', { x: 1 })), '{"__proto__":{"x":1}}');
  assert.equal('x' in {}, false);
});

test('update adds defaults to the source, and leaves the old result alone', () => {
  const old = build({ products: { $green: { color: 'green' }, kale: { '<<': { a: 1 } } }, all: '<= products' });
  const next = update(update(old, 'products.lettuce <<', { '<<': '$green' }), 'products.kale <<', { a: 2, b: 2 });
  assert.deepEqual(next.all, { kale: { a: 1, b: 2 }, lettuce: { color: 'green' } });
  assert.deepEqual(old.all, { kale: { a: 1 } });
  assert.deepEqual(update(old, '>> >>? all', { z: 1 }).products, { kale: { a: 1, z: 1 } });
  assert.throws(() => update(old, 'all.x <<', {}), /all is not written as an object/);
  assert.throws(() => update(old, 'products', {}), TypeError);
});

test('source order is own members and then defaults, and in a merge from the right', () => {
  const text = print(
    { $a: { z: 1, y: 1 }, $b: { x: 2, y: 2 }, m: '<= $a << $b', d: { '<<': '$a', w: 0 } },
    { preserveOrder: true },
  );
  assert.equal(JSON.stringify(JSON.parse(text)), '{"m":{"x":2,"y":1,"z":1},"d":{"w":0,"z":1,"y":1}}');
});
