import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Source } from '../source.ts';
import { allParts } from '../syntax/children.ts';
import { parse } from '../syntax/parser.ts';
import { resolve } from './resolver.ts';

function resolved(text) {
  const source = new Source('t', text, '');
  const { root } = parse(source);
  resolve(root, source);
  return root;
}

test('a variable is tied to the nearest binding', () => {
  const root = resolved('local a = 1; [local a = 2; a, a]');
  const [inner, outer] = root.body.elements;
  assert.equal(inner.body.binding, inner.binds[0].binding);
  assert.equal(outer.binding, root.binds[0].binding);
});

test('a local joins the frame of running code, and opens one in delayed code', () => {
  const shares = (body) => {
    const root = resolved(`function(p) ${body}`);
    return allParts(root).find(({ kind }) => kind === 'LocalBind').binding.frame === root.layout;
  };
  assert.deepEqual(['p[local a = 1; a]', '(local a = 1; a).b', 'p[1:][local a = 1; a]'].map(shares), [
    true,
    true,
    true,
  ]);
  assert.deepEqual(['p(local a = 1; a)', '[local a = 1; a]', 'p[local a = 1; a][1:]'].map(shares), [
    false,
    false,
    false,
  ]);
});

test('only fields that depend on their object are bound', () => {
  const { members } = resolved(
    '{ local l = 1, a: 1, b: self.a, c: l, d: { e: self.f }, g: { h: $.a }, i: "a" in super }',
  );
  assert.deepEqual(
    members.filter(({ bound }) => bound).map(({ key }) => key),
    ['b', 'c', 'g', 'i'],
  );
});

test('scopes end where they should', () => {
  for (const text of [
    '{ local a = 1, [a]: 2 }',
    '[1 for b in a for a in []]',
    '[local a = 1; a][0] + a',
    '(function(a) 1)(a)',
  ]) {
    assert.throws(() => resolved(text), /Unknown variable: a/);
  }
  assert.throws(() => resolved('{ [self.a]: 1 }'), /Can't use self outside of an object/);
});

test('the first error is the leftmost', () => {
  assert.throws(() => resolved('a(b)[c] + d'), /t:1:1-2 Unknown variable: a/);
  assert.throws(() => resolved('std(b)[c] + d'), /Unknown variable: b/);
});

test('an unknown variable gets the nearest name in scope', () => {
  assert.throws(() => resolved('local replicas = 1; replcias'), { suggestion: 'replicas' });
  assert.throws(() => resolved('[True]'), { suggestion: 'true' });
  assert.throws(() => resolved('[local replicas = 1; 2, replcias]'), { suggestion: undefined });
});
