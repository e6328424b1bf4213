import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { formatError } from '../api/format-error.ts';
import { Workspace } from './workspace.ts';

function setUp(context, files, options = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'workspace '));
  context.after(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'far'));
  const write = (name, text) =>
    text === null ? rmSync(join(folder, name), { force: true }) : writeFileSync(join(folder, name), text);
  for (const [name, text] of Object.entries(files)) write(name, text);
  const open = () => {
    const messages = [];
    const workspace = new Workspace({
      ...options,
      onMessage: (line) => messages.push(line.replace(/^TRACE: .* /, '')),
    });
    return (name, extVars = {}) => {
      const entry = join(folder, name);
      workspace.refresh();
      let result = null;
      try {
        const settings = { extVars, libraryPaths: [join(folder, 'far')] };
        result = workspace.evaluate(settings, entry, (vm) => vm.evaluateFile(entry, { as: 'value' }));
      } catch (error) {
        result = formatError(error);
      }
      return [result, ...messages.splice(0)];
    };
  };
  return { write, open, evaluate: open(), folder };
}

test('a changed variable drops only the libraries that read it', (context) => {
  const { evaluate } = setUp(context, {
    main: '[import "plain", import "zone", import "tier"]',
    plain: 'std.trace("plain", 0)',
    zone: 'std.trace("zone", std.extVar("zone"))',
    tier: 'std.trace("tier", std.extVar("tier"))',
  });
  const tier = { value: [1] };
  assert.deepEqual(evaluate('main', { zone: 'a', tier }), [[0, 'a', [1]], 'plain', 'zone', 'tier']);
  assert.deepEqual(evaluate('main', { zone: 'a', tier: { value: [1] } }), [[0, 'a', [1]]]);
  assert.deepEqual(evaluate('main', { zone: 'z', tier }), [[0, 'z', [1]], 'zone']);
  assert.deepEqual(evaluate('main', { zone: 'a', tier }), [[0, 'a', [1]], 'zone']);
  assert.deepEqual(evaluate('main', { zone: 'a', tier: 'b' }), [[0, 'a', 'b'], 'tier']);
  assert.deepEqual(evaluate('main', { zone: { code: 'std.extVar("tier")' }, tier: 'b' }), [[0, 'b', 'b'], 'zone']);
  assert.deepEqual(evaluate('main', { zone: { code: 'std.extVar("tier")' }, tier: 'c' }), [
    [0, 'c', 'c'],
    'zone',
    'tier',
  ]);
});

test('an entry that fails leaves the libraries evaluated', (context) => {
  const { evaluate } = setUp(context, {
    library: 'std.trace("library", { check(n): if n > 0 then n else error "no" })',
    good: '(import "library").check(1)',
    bad: '(import "library").check(0)',
    broken: '(',
  });
  assert.deepEqual(evaluate('good'), [1, 'library']);
  assert.match(evaluate('bad')[0], /RUNTIME ERROR: no/);
  assert.match(evaluate('broken')[0], /broken:1/);
  assert.deepEqual(evaluate('good'), [1]);
});

test('a change is seen by a new entry that reaches a file which is held', (context) => {
  const { evaluate, write } = setUp(context, { a: 'import "mid"', b: 'import "mid"', mid: 'import "x"', 'far/x': '1' });
  assert.deepEqual(evaluate('a'), [1]);
  write('x', '2');
  assert.deepEqual(evaluate('b'), [2]);
  assert.deepEqual(evaluate('a'), [2]);
});

test('a buffer stands before the disk, and needs no file', (context) => {
  const buffers = new Map();
  const overlay = (path) =>
    buffers.has(path) ? { identifier: buffers.get(path), text: buffers.get(path) } : undefined;
  const { evaluate, folder } = setUp(context, { main: 'import "x"', 'far/x': '"disk"' }, { overlay });
  assert.deepEqual(evaluate('main'), ['disk']);
  for (const name of ['far/x', 'x', 'x']) {
    const text = `${name} ${buffers.size}`;
    buffers.set(join(folder, name), JSON.stringify(text));
    assert.deepEqual(evaluate('main'), [text]);
  }
  buffers.clear();
  assert.deepEqual(evaluate('main'), ['disk']);
});

test('after any history, results and messages are those of a new workspace', (context) => {
  const names = ['a', 'b', 'c', 'd'];
  const name = fc.constantFrom(...names);
  const part = (index) =>
    fc.oneof(
      fc.constantFrom('1', '2', 'std.trace("t", 3)', 'std.extVar("v")', 'std.extVar("w")', 'error "e"'),
      fc.constantFrom('std.map(std.extVar, ["v"])', '{ assert std.extVar("w") == "1", z: 0 }.z', '"\xff"'),
      ...names.slice(index + 1).map((other) => fc.constantFrom(`(import "${other}").x`, `(import "${other}").y`)),
      ...names.slice(index + 1).map((other) => fc.constantFrom(`(import "${other}").f()`, `importstr "${other}"`)),
    );
  const edit = fc.nat(3).chain((index) =>
    fc.record({
      path: fc.constantFrom(names[index], `far/${names[index]}`),
      text: fc.option(
        fc
          .tuple(part(index), part(index), part(index), fc.constantFrom('', '', 'assert self.y != 2,'))
          .map(([x, y, f, check]) => Buffer.from(`{ ${check} x: ${x}, y:: ${y}, f():: ${f} }`, 'latin1')),
        { freq: 8 },
      ),
    }),
  );
  const w = fc.constantFrom('1', '2', { code: 'std.trace("w", "1")' });
  const v = fc.constantFrom('1', { value: [0] }, { code: 'std.extVar("w")' }, { code: 'importstr "d"' });
  const call = fc.record({ entry: name, variables: fc.record({ v, w }, { requiredKeys: ['v'] }) });
  const { write, open } = setUp(context, {}, { repeatsMessages: true });
  const history = fc.array(fc.oneof(edit, call, call), { minLength: 30, maxLength: 60 });
  fc.assert(
    fc.property(history, (steps) => {
      for (const each of names) write(each, '{ x: 0, y:: 0, f():: 0 }');
      const warm = open();
      for (const { path, text, entry, variables } of steps) {
        if (entry === undefined) write(path, text);
        else assert.deepEqual(warm(entry, { ...variables }), open()(entry, { ...variables }));
      }
    }),
    { numRuns: 60, seed: 15 },
  );
});
