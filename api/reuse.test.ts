import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { formatError, MemoryImporter, RuntimeError, StaticError, VM } from './index.ts';
import { parse } from './syntax.ts';

const value = (vm, code) => vm.evaluateSnippet(code, { as: 'value' });

test('a library is evaluated again only when something that it saw has changed', () => {
  const files = { a: 'std.trace("a", std.extVar("x") + import "b")', b: 'std.trace("b", "1")', c: 'std.trace("c", 0)' };
  const traces = [];
  const vm = new VM({ importer: new MemoryImporter(files), onTrace: (line) => traces.push(line.at(-1)) });
  const step = () => [
    value(vm, 'function(t = 0) [import "a", import "c"][0 + import "c"]'),
    traces.splice(0).sort().join(''),
  ];
  vm.extVar('x', 'x');
  assert.deepEqual(step(), ['x1', 'abc']);
  vm.tlaValue('t', 1).extReset().extVar('x', 'x').extVar('unread', '').nativeFunction('unread', [], Math.random);
  assert.deepEqual(step(), ['x1', '']);
  files.b = 'std.trace("b", "2")';
  vm.invalidate(['b']);
  assert.deepEqual(step(), ['x2', 'ab']);
  vm.extVar('x', 'y');
  assert.equal(step()[0], 'y2');
});

test('a new file takes the place of another, even if it was read before it was announced', () => {
  const files = { 'd/a': 'import "b"', b: '1' };
  const vm = new VM({ importer: new MemoryImporter(files) });
  assert.equal(value(vm, 'import "d/a"'), 1);
  files['d/b'] = '2';
  assert.equal(value(vm, 'import "d/b"'), 2);
  assert.equal(value(vm.invalidate(['d/b']), 'import "d/a"'), 2);
});

test('a failed assertion fails every time, and nothing computed under it survives', () => {
  const lib = 'local o = { assert read == 2 : "refused", a: 1 }, read = o.a; { o: o, read: read }';
  const vm = new VM({ importer: new MemoryImporter({ lib }) });
  for (const path of ['o.a', 'o.a', 'read']) assert.throws(() => value(vm, `(import "lib").${path}`), RuntimeError);
});

test('a timeout at any moment leaves the VM sound', (context) => {
  const lib = `{
    assert std.length(self.list) == 40,
    list: std.foldl(function(list, n) list + [n * n], std.range(1, 40), []),
    sorted: std.sort(self.list, function(n) -n),
    text: std.toString({ [std.toString(n)]: n for n in $.sorted } + { "1"+: 1 }),
  }`;
  const make = (limits) => new VM({ importer: new MemoryImporter({ lib }), limits });
  const expected = make().evaluateFile('lib');
  let ticksLeft = 0;
  context.mock.method(Date, 'now', () => (ticksLeft-- > 0 ? 0 : 2));
  let timeouts = 0;
  for (let ticks = 2; ticks < 60; ticks++) {
    const vm = make({ timeoutMs: 1 });
    ticksLeft = ticks;
    try {
      vm.evaluateFile('lib');
    } catch (error) {
      assert.match(error.message, /timed out/);
      timeouts++;
    }
    ticksLeft = Number.POSITIVE_INFINITY;
    assert.equal(vm.evaluateFile('lib'), expected);
  }
  assert.ok(timeouts > 5 && timeouts < 58, `${timeouts} timeouts`);
});

// `d/b` and `d/c` stand in front of `b` and `c` for the files in `d`, and come and go like all the rest.
const FILES = ['a', 'd/a', 'b', 'd/b', 'c', 'd/c', 'e.json'];
const variableName = fc.constantFrom('x', 'y');

/** Code that imports only later files, so that most programs succeed. */
function expression(paths, readsVariables) {
  const leaves = [fc.nat(9).map(String), fc.constant('(local f = std.native("f"); if f == null then 0 else f())')];
  if (readsVariables) leaves.push(variableName.map((name) => `std.extVar("${name}")`));
  if (paths.length > 0) {
    const uses = ['(import "%").v', '(import "%").v', '((import "%") + { v+: [1] }).w', 'importstr "%"'];
    const use = fc.tuple(fc.constantFrom(...uses), fc.constantFrom(...paths));
    leaves.push({ weight: 4, arbitrary: use.map(([form, path]) => form.replace('%', path)) });
  }
  return fc.array(fc.oneof(...leaves), { minLength: 1, maxLength: 3 }).map((parts) => `[${parts}]`);
}

function contents(name) {
  if (name === 'e.json') return fc.nat(9).map((n) => `{ "v": [${n}], "w": 0 }`);
  const later = ['a', 'b', 'c', 'e.json'].filter((other) => other > name.at(-1));
  const extra = fc.constantFrom(...new Array(12).fill(''), 'assert std.length(self.v) < 3', 'syntax error');
  return fc.tuple(expression(later, true), extra).map(([v, more]) => `{ v: ${v}, w: self.v, ${more} }`);
}

const anyCode = expression(['a', 'd/a', 'b', 'c', 'e.json'], true);
const setting = fc.oneof(
  fc.tuple(fc.constant('extVar'), variableName, fc.constantFrom('1', '2')),
  fc.tuple(fc.constant('extValue'), variableName, fc.constantFrom(0, -0, null, '1', [1], { a: 1 })),
  fc.tuple(fc.constant('extCode'), variableName, expression(['e.json'], false)),
  fc.tuple(
    fc.constant('extNode'),
    variableName,
    expression(['e.json'], false).map((code) => parse(code, 'd/c')),
  ),
  fc.tuple(fc.constant('tlaCode'), fc.constant('t'), anyCode),
  fc.nat(3).map((n) => ['nativeFunction', 'f', [], () => n]),
);
const change = fc.constantFrom(...FILES).chain((name) => fc.tuple(fc.constant(name), fc.option(contents(name))));
const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ call: setting }) },
  { weight: 1, arbitrary: fc.record({ call: fc.constantFrom(['tlaReset'], ['tlaReset'], ['extReset']) }) },
  { weight: 4, arbitrary: fc.record({ change, isNamed: fc.constantFrom(true, true, true, false) }) },
  { weight: 1, arbitrary: fc.record({ release: fc.subarray(FILES) }) },
  { weight: 4, arbitrary: fc.record({ file: fc.constantFrom(...FILES) }) },
  { weight: 8, arbitrary: fc.record({ code: anyCode, path: fc.constantFrom(undefined, 'd/main', 'd/a', 'b') }) },
);

test('after any history a VM answers as a fresh one does', async () => {
  const counts = { results: 0, errors: 0 };
  const outcome = async (vm, { file, code, path }, suffix) => {
    try {
      const result = await (file
        ? vm[`evaluateFile${suffix}`](file)
        : vm[`evaluateSnippet${suffix}`](`function(t = 0) [t, ${code}]`, { path }));
      counts.results++;
      return result;
    } catch (error) {
      assert.ok(error instanceof RuntimeError || error instanceof StaticError, error);
      counts.errors++;
      return formatError(error).split('\n')[0];
    }
  };
  const start = fc.record(Object.fromEntries(FILES.map((name) => [name, contents(name)])));
  const steps = fc.array(step, { minLength: 30, maxLength: 60 });
  const property = fc.asyncProperty(start, steps, fc.boolean(), async (initial, history, isAsync) => {
    const files = new Map(Object.entries(initial));
    const importer = new MemoryImporter(files);
    const calls = [
      ['extVar', 'x', '1'],
      ['extVar', 'y', '1'],
    ];
    const configured = (vm) => calls.reduce((same, [method, ...values]) => same[method](...values), vm);
    const vm = configured(
      new VM({ importer: isAsync ? { import: async (...ask) => importer.import(...ask) } : importer }),
    );
    for (const step of history) {
      if (step.call) {
        calls.push(step.call);
        vm[step.call[0]](...step.call.slice(1));
      } else if (step.change) {
        const [name, text] = step.change;
        if (text === null) files.delete(name);
        else files.set(name, text);
        vm.invalidate(step.isNamed ? [name] : undefined);
      } else if (step.release) vm.release(step.release);
      else {
        const expected = await outcome(configured(new VM({ importer })), step, '');
        assert.equal(await outcome(vm, step, isAsync ? 'Async' : ''), expected);
      }
    }
  });
  await fc.assert(property, { seed: 5, numRuns: 200 });
  assert.ok(counts.results > 2000 && counts.errors > 500, JSON.stringify(counts));
});
