import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { VM } from '../vm.ts';

const render = (code, options = {}, as = 'text') =>
  new VM({ format: 'yaml', yamlStyle: 'go-yaml', ...options }).evaluateSnippet(code, { as });

// Each line has a program, and what `jsonnet -e CODE | gojsontoyaml` printed, with go-jsonnet v0.22.0 and v0.1.0.
test('the bytes are those of gojsontoyaml', () => {
  for (const line of readFileSync(join(__dirname, 'recorded.jsonl'), 'utf8').trim().split('\n')) {
    const { code, yaml } = JSON.parse(line);
    assert.equal(render(code), yaml);
  }
});

test('the style goes with the other options', () => {
  assert.equal(render('{ b: 1, a10: 2, a9: 3 }', { preserveOrder: true }), 'b: 1\na10: 2\na9: 3\n');
  assert.equal(render('[1]', { trailingNewline: false }), '- 1');
  assert.equal(render('["a\\n"]', { trailingNewline: false }), '- |\n  a\n');
  assert.deepEqual(render('[{ a: [1] }, "b\\n"]', {}, 'stream'), ['a:\n- 1\n', '|\n  b\n']);
  assert.equal(render('[1e6]', { format: 'json' }), '[\n   1000000\n]\n');
  assert.throws(() => render('{ a: [function() 1] }'), /couldn't manifest function as YAML/);
  assert.throws(() => render('1', { yamlStyle: 'go' }), /yamlStyle must be one of plain, go-yaml/);
});

test('a value that is suspended while it is written comes out once', () => {
  const code = 'local f(n) = if n == 0 then 0 else std.foldl(function(a, b) f(n - 1) + b, [1], 0); { a: [f(3000), 1] }';
  assert.equal(render(code, { maxStack: 100_000 }), 'a:\n- 3000\n- 1\n');
});
