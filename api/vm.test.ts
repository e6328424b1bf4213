import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { runInNewContext } from 'node:vm';
import manifest from '../package.json';
import { formatError, MemoryImporter, RuntimeError, StaticError, VM, version } from './index.ts';
import { parse } from './syntax.ts';
import { parseYamlStream } from './yaml.ts';

const value = (vm, code) => vm.evaluateSnippet(code, { as: 'value' });
const vmWith = (files, options = {}) => new VM({ importer: new MemoryImporter(files), ...options });
const ENDLESS = 'local loop(n) = loop(n + 1) tailstrict; loop(0)';

function failure(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  assert.fail('nothing was thrown');
}

test('the version is that of the package', () => assert.equal(version, manifest.version));

describe('results', () => {
  test('come as text, data, files or a stream', () => {
    const vm = vmWith({ 'main.jsonnet': '{ b: [1], a: "é" }' });
    assert.equal(vm.evaluateFile('main.jsonnet'), '{\n   "a": "é",\n   "b": [\n      1\n   ]\n}\n');
    assert.deepEqual(vm.evaluateFile('main.jsonnet', { as: 'value' }), { a: 'é', b: [1] });
    assert.deepEqual(
      [...vm.evaluateFile('main.jsonnet', { as: 'multi' })],
      [
        ['a', '"é"\n'],
        ['b', '[\n   1\n]\n'],
      ],
    );
    assert.deepEqual(vm.evaluateSnippet('[1, {}]', { as: 'stream' }), ['1\n', '{ }\n']);
    assert.equal(Buffer.concat(vm.evaluateSnippet('"é"', { chunked: true })).toString(), '"é"\n');
  });

  test('keep every number, and belong to the caller', () => {
    const vm = vmWith({ lib: '[0.1, -0, 1e300, 5e-324, {}]' });
    vm.evaluateFile('lib', { as: 'value' })[4].changed = true;
    assert.deepEqual(vm.evaluateFile('lib', { as: 'value' }), [0.1, -0, 1e300, 5e-324, {}]);
  });

  test('follow the output options, which do not touch data', () => {
    const vm = new VM({ stringOutput: true, trailingNewline: false });
    assert.equal(vm.evaluateSnippet('"a"'), 'a');
    assert.deepEqual(vm.evaluateSnippet('{ f: "a" }', { as: 'multi' }), new Map([['f', 'a']]));
    assert.deepEqual(value(vm, '[1]'), [1]);
    assert.throws(() => vm.evaluateSnippet('1'), { message: 'expected string result, got: number' });
    assert.equal(new VM({ format: 'yaml', preserveOrder: true }).evaluateSnippet('{ b: 1, a: 2 }'), 'b: 1\na: 2\n');
  });

  test("a snippet's name is for messages, and its path for imports too", () => {
    const vm = vmWith({ x: '"top"', 'a/x': '"beside"' });
    const code = '[import "x", std.thisFile]';
    assert.deepEqual(vm.evaluateSnippet(code, { name: 'a/main', as: 'value' }), ['top', '']);
    assert.deepEqual(vm.evaluateSnippet(code, { path: 'a/main', as: 'value' }), ['beside', 'a/main']);
  });

  test('traces go to onTrace', () => {
    const lines = [];
    new VM({ onTrace: (line) => lines.push(line) }).evaluateSnippet('\nstd.trace("here", 1)', { name: 'main' });
    assert.deepEqual(lines, ['TRACE: main:2 here']);
  });
});

describe('variables', () => {
  test('are strings, code or data, until they are reset', () => {
    const vm = new VM()
      .extVar('a', '1')
      .extCode('b', '1 + 1')
      .extValue('c', { n: [3, null] });
    vm.tlaVar('x', '4').tlaCode('y', 'std.extVar("b") + 3').tlaValue('z', null);
    const code = 'function(x = 0, y = 0, z = 0) std.map(std.extVar, ["a", "b", "c"]) + [x, y, z]';
    assert.deepEqual(value(vm, code), ['1', 2, { n: [3, null] }, '4', 5, null]);
    assert.deepEqual(value(vm.tlaReset(), code).slice(3), [0, 0, 0]);
    assert.throws(() => value(vm.extReset(), code), { message: 'Undefined external variable: a' });
  });

  test('code that is not used may be anything', () => {
    const vm = new VM().extCode('bad', '{').tlaCode('bad', '{');
    assert.equal(value(vm, 'function(bad) 1'), 1);
    assert.match(failure(() => value(vm, 'std.extVar("bad")')).message, /^<extvar:bad>:1:2 /);
  });

  test('a tree is copied, may serve many times, and fails alike each time', () => {
    const node = parse('1 + 1');
    const vm = new VM().extNode('n', node).tlaNode('n', node).extNode('bad', parse('local a = 1; nope'));
    node.operator = '-';
    assert.deepEqual(value(vm, 'function(n) [n, std.extVar("n")]'), [2, 2]);
    for (const _ of [1, 2]) {
      assert.equal(vm.evaluate(node), '0\n');
      assert.throws(() => value(vm, 'std.extVar("bad")'), /Unknown variable: nope/);
    }
  });

  test('data is copied, at any depth and from any realm', () => {
    const data = { list: [1] };
    const vm = new VM().extValue('data', data).extValue('foreign', runInNewContext('({ a: [{}] })'));
    data.list.push(2);
    assert.deepEqual(value(vm, '[std.extVar("data"), std.extVar("foreign")]'), [{ list: [1] }, { a: [{}] }]);
    let deep = [];
    for (let depth = 0; depth < 100000; depth++) deep = [deep];
    assert.equal(value(vm.tlaValue('deep', deep), 'function(deep) std.length(deep)'), 1);
  });

  test('what has no Jsonnet form is refused by its path, and changes nothing', () => {
    const cycle = { list: [] };
    cycle.list.push(cycle);
    const vm = new VM().extValue('v', 'before');
    for (const [data, reason] of [
      [undefined, 'it is undefined'],
      [{ a: [1, Number.NaN] }, 'a[1] is NaN'],
      [{ 'a.b': { c: -1 / 0 } }, '["a.b"].c is -Infinity'],
      [new Array(1), '[0] is undefined'],
      [cycle, 'list[0] is part of a cycle'],
      [{ at: new Date() }, 'at is an instance of Date'],
      [[new Map()], '[0] is an instance of Map'],
      [{ f() {} }, 'f is a function'],
      [[1n], '[0] is a bigint'],
      [{ a: { '\ud800': 1, '\ud801': 2 } }, 'a is an object whose keys are not valid Unicode'],
    ]) {
      const message = `The external variable v has no Jsonnet form: ${reason}.`;
      assert.throws(() => vm.extValue('v', data), { name: 'TypeError', message });
    }
    assert.equal(value(vm, 'std.extVar("v")'), 'before');
    const twice = [1];
    assert.deepEqual(value(vm.extValue('v', [twice, twice]), 'std.extVar("v")'), [[1], [1]]);
  });

  test('__proto__ and its like are data in both directions', () => {
    const data = JSON.parse('{ "__proto__": { "polluted": 1 }, "constructor": 2, "toJSON": 3 }');
    const seen = [];
    const vm = new VM().extValue('__proto__', data).tlaValue('__proto__', data);
    vm.nativeFunction('__proto__', ['__proto__'], (argument) => seen.push(argument) && argument);
    const code = 'function(__proto__) [__proto__, std.extVar("__proto__"), std.native("__proto__")(__proto__)]';
    assert.deepEqual([...value(vm, code), ...seen], [data, data, data, data]);
    assert.deepEqual([...vm.evaluateSnippet('{ __proto__: 1 }', { as: 'multi' })], [['__proto__', '1\n']]);
    assert.deepEqual(parseYamlStream('__proto__: { polluted: 1 }\nconstructor: 2\ntoJSON: 3'), [data]);
    assert.equal(value(vm, 'std.native("toString")'), null);
    assert.throws(() => value(vm, 'import "constructor"'), { message: 'import not available constructor' });
    assert.equal({}.polluted, undefined);
  });
});

describe('native functions', () => {
  test('take their arguments by position or by name', () => {
    const vm = new VM().nativeFunction('pair', ['first', 'second'], (...values) => values);
    assert.deepEqual(value(vm, 'std.native("pair")(second = { a: 1, b:: 2 }, first = "x")'), ['x', { a: 1 }]);
    assert.throws(() => value(vm, 'std.native("pair")(1)'), { message: 'Missing argument: second' });
    assert.throws(() => value(vm, 'std.native("pair")(1, std.abs)'), RuntimeError);
  });

  test('whatever they throw is the cause of a located error', () => {
    for (const cause of [new RangeError('no'), 'no', { message: 'no' }]) {
      const vm = new VM().nativeFunction('f', [], () => {
        throw cause;
      });
      const error = failure(() => vm.evaluateSnippet('\n  std.native("f")()', { name: 'main' }));
      assert.ok(error instanceof RuntimeError);
      assert.equal(error.message, 'no');
      assert.equal(error.cause, cause);
      assert.deepEqual(error.frames[0].location.begin, { line: 2, column: 3 });
    }
  });

  test('a result with no Jsonnet form is refused by its path', () => {
    const vm = new VM().nativeFunction('f', [], () => ({ a: [undefined] }));
    assert.throws(() => value(vm, 'std.native("f")()'), /native function f has no Jsonnet form: a\[0\] is undefined/);
    vm.nativeFunction('f', [], () => Promise.reject(new Error('must not go unhandled')));
    assert.throws(() => value(vm, 'std.native("f")()'), /it is an instance of Promise/);
  });

  test('may use their own VM, without disturbing the evaluation around them', () => {
    const vm = vmWith({ lib: '{ zone: std.extVar("zone") }' }, { maxStack: 5000 }).extVar('zone', 'outer');
    vm.nativeFunction('inner', ['depth'], (depth) => {
      assert.throws(() => value(vm, '1 + error "contained"'), RuntimeError);
      const code = `local down(n) = if n == 0 then (import "lib").zone else "" + down(n - 1); down(${depth})`;
      return value(vm.extVar('zone', 'inner'), code);
    });
    const code = `
      local down(n) = if n == 0 then std.native("inner")(1000) else "" + down(n - 1);
      [down(depth) + (import "lib").zone for depth in [0, 149, 150, 298, 299, 1000]]`;
    assert.deepEqual(value(vm, code), new Array(6).fill('innerouter'));
    assert.equal(value(vm, '(import "lib").zone'), 'inner');
  });

  test('that call each other without end leave the VM sound', () => {
    const vm = new VM().nativeFunction('again', [], () => value(vm, 'std.native("again")()'));
    assert.throws(() => value(vm, 'std.native("again")()'), RuntimeError);
    assert.equal(value(vm, 'local down(n) = if n == 0 then 0 else 1 + down(n - 1); down(400)'), 400);
  });
});

describe('importers', () => {
  test('are asked once for each import that is evaluated', () => {
    const asked = [];
    const memory = new MemoryImporter(
      new Map([['a/b', '[import "../c", importbin "../c"]']]).set('c', Buffer.from('7')),
    );
    const vm = new VM({ importer: { import: (from, path) => asked.push([from, path]) && memory.import(from, path) } });
    for (const _ of [1, 2]) assert.deepEqual(value(vm, 'local unused = import "none"; import "a/b"'), [7, [55]]);
    assert.deepEqual(asked, [
      ['', 'a/b'],
      ['a/b', '../c'],
    ]);
  });

  test('also serve the import calls', () => {
    const vm = vmWith({ 'a/b': '[1]' });
    assert.equal(vm.resolveImport('a/main', 'b'), 'a/b');
    assert.deepEqual(vm.importData('a/main', 'b'), { contents: '[1]', foundAt: 'a/b' });
    assert.equal(vm.importAst('a/main', 'b').foundAt, 'a/b');
    assert.throws(() => vm.resolveImport('', 'b'), RuntimeError);
  });

  test('what they throw is the cause of a located error, and is not remembered', () => {
    const cause = new Error('down');
    const answers = [() => assert.fail(cause), () => ({ foundAt: 'a' }), () => ({ foundAt: 'a', contents: '1' })];
    const vm = new VM({ importer: { import: () => answers.shift()() } });
    const error = failure(() => value(vm, '[import "a"]'));
    assert.equal(error.cause, cause);
    assert.deepEqual(error.frames[0].location.begin, { line: 1, column: 2 });
    assert.throws(() => value(vm, 'import "a"'), /answer for "a" is not \{ contents, foundAt \}/);
    assert.equal(value(vm, 'import "a"'), 1);
  });
});

describe('errors', () => {
  test('a static one has a location', () => {
    const error = failure(() => new VM().evaluateSnippet('[\n  nope]', { name: 'main' }));
    assert.ok(error instanceof StaticError);
    assert.deepEqual(error.location, { file: 'main', begin: { line: 2, column: 3 }, end: { line: 2, column: 7 } });
    assert.ok(failure(() => value(vmWith({ bad: '{' }), 'import "bad"')).cause instanceof StaticError);
  });

  test('a runtime one has frames, innermost first, which maxTrace crops only in print', () => {
    const files = { lib: 'local f(n) = if n == 0 then error "end" else 1 + f(n - 1); f', main: '(import "lib")(9)' };
    const error = failure(() => vmWith(files, { maxTrace: 4 }).evaluateFile('main'));
    const places = error.frames.flatMap(({ location }) => location?.file ?? []);
    assert.deepEqual(places, [...new Array(10).fill('lib'), 'main']);
    assert.equal(formatError(error).trimEnd().split('\n').length, 6);
  });

  test('a mistake in a call is a TypeError that names it', () => {
    const vm = new VM();
    for (const [work, message] of [
      [() => new VM({ limits: { timeout: 5 } }), /no limit called timeout/],
      [() => new VM({ limits: { importRoots: [] } }), /no limit called importRoots/],
      [() => new VM({ timeoutMs: 5 }), /timeoutMs belongs under limits/],
      [() => new VM({ limits: { timeoutMs: Number.NaN } }), /timeoutMs must be a number/],
      [() => new VM({ maxStack: 0 }), /maxStack must be a number, 1 or more/],
      [() => new VM({ importer: () => {} }), /importer's import must be a function/],
      [() => vm.evaluateSnippet('1', { as: 'json' }), /as must be one of/],
      [() => vm.evaluateSnippet('main.jsonnet', '1 + 1'), /Options must be an object/],
      [() => vm.evaluateSnippet(Buffer.from('1')), /snippet must be a string/],
      [() => vm.evaluateSnippet('1', { name: 1 }), /name must be a string/],
      [() => vm.extVar('n', 1), /variable n must be a string/],
      [() => vm.tlaVar(1, 'n'), /name must be a string/],
      [() => vm.nativeFunction('f', () => 1), /must be an array of strings/],
      [() => vm.invalidate([1]), /paths must be an array of strings/],
    ]) {
      assert.throws(work, { name: 'TypeError', message });
    }
  });
});

describe('limits', () => {
  test('time ends every kind of long work', () => {
    const vm = new VM({ limits: { timeoutMs: 20 } });
    // Its parts are not shared: those that are would be compared only once.
    const tree = 'local tree(n) = if n == 0 then 0 else [tree(n - 1), tree(n - 1)]';
    const doubled = (twice) => `std.foldl(function(x, _) ${twice}, std.range(1, 60), 0)`;
    for (const code of [
      ENDLESS,
      'local f(n) = if n == 0 then 0 else f(n - 1) + f(n - 1); f(60)',
      'local r = std.range(1, 1e4); [0 for a in r for b in r for c in r if false]',
      doubled('[x, x]'),
      `${tree}; tree(60) == tree(60)`,
      `${tree}; tree(60) < tree(60)`,
      `std.toString(${doubled('{ a: x, b: x }')})`,
    ]) {
      assert.throws(() => vm.evaluateSnippet(code), { name: 'RuntimeError', message: /timed out/ }, code);
    }
  });

  test("a native function's own evaluation does not lift the time limit", () => {
    const vm = new VM({ limits: { timeoutMs: 20 } }).nativeFunction('f', [], () => value(new VM(), '1'));
    assert.throws(() => value(vm, 'local loop(n) = loop(std.native("f")()) tailstrict; loop(0)'), /timed out/);
  });

  test('output is counted in bytes, over all documents, and ends early', () => {
    const vm = new VM({ limits: { maxOutputBytes: 10 } });
    const tooLarge = { message: 'The output is larger than the limit of 10 bytes.' };
    assert.equal(vm.evaluateSnippet('["é", "é"]', { as: 'stream' }).length, 2);
    assert.throws(() => vm.evaluateSnippet('["é", "éa"]', { as: 'stream' }), tooLarge);
    assert.throws(() => value(vm, 'std.foldl(function(x, _) [x, x], std.range(1, 60), 0)'), tooLarge);
  });

  test('maxStack bounds recursion', () => {
    const code = 'local down(n) = if n == 0 then 0 else 1 + down(n - 1); down(2000)';
    assert.throws(() => value(new VM(), code), { message: 'max stack frames exceeded.' });
    assert.equal(value(new VM({ maxStack: 5000 }), code), 2000);
  });
});

test('parseYamlStream gives each document, and an alias a copy of its own', () => {
  const documents = parseYamlStream('a: &x [1]\nb: *x\n---\n2\n');
  assert.deepEqual(documents, [{ a: [1], b: [1] }, 2]);
  assert.notEqual(documents[0].a, documents[0].b);
  assert.throws(() => parseYamlStream('a: [\n'), /line \d/);
});
