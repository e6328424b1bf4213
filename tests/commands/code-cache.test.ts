import assert from 'node:assert/strict';
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ROOT, Sandbox } from './sandbox.ts';

/** Notes what V8 makes of the core's cache, and keeps runs from being sampled. */
const SPY = `
  const vm = require('vm');
  vm.Script = class extends vm.Script {
    constructor(text, options) {
      super(text, options);
      const fate = options.cachedData === undefined ? 'none' : this.cachedDataRejected ? 'rejected' : 'used';
      if (options.filename.endsWith('core.cjs')) require('fs').writeSync(1, fate + ' ');
    }
  };
  Math.random = () => 0.5 + process.pid / 2 ** 32;`;

/** A copy of the commands that has never run. */
function install(context, files = {}) {
  const box = new Sandbox(context, { 'spy.cjs': SPY, ...files });
  cpSync(join(ROOT, 'dist'), box.path('dist'), { recursive: true, filter: (path) => !/\.cjs\..*cache/.test(path) });
  const shell = (script, { env, ...options } = {}) => {
    const run = box.shell(script, { ...options, env: { DIST: 'dist', NODE_OPTIONS: '-r ./spy.cjs', ...env } });
    assert.equal(run.stderr, '');
    return run.stdout;
  };
  const caches = (folder = 'dist/bundles') =>
    readdirSync(box.path(folder))
      .filter((name) => name.startsWith('core.cjs.'))
      .map((name) => box.path(join(folder, name)));
  return { box, shell, caches };
}

test('a cache is made by the first run, and serves every value of --max-memory', (context) => {
  const { shell, caches } = install(context);
  assert.equal(shell('jsonnet -e 1; jsonnet -e 2'), 'none 1\nused 2\n');
  assert.equal(shell('jsonnet --max-memory 100 -e 1; jsonnet --max-memory 101 -e 2'), 'used used 1\nused used 2\n');
  assert.equal(caches().length, 1);
});

test('a cache begun by --version grows with real use, and is then left alone', (context) => {
  const { shell, caches } = install(context);
  const real = `jsonnet -e 'std.manifestYamlDoc([{ a: "%d" % i } + { a+: "!" } for i in std.range(1, 500)])' > /dev/null`;
  shell('jsonnet --version; jsonnet --version');
  const first = statSync(caches()[0]).size;
  shell(real);
  assert.ok(statSync(caches()[0]).size > first * 1.1);
  // A heap's size varies a little, so a run may now and then count as new. Not every run may.
  const stamps = new Set();
  for (let runs = 1; stamps.size === runs - 1; runs++) {
    assert.ok(runs <= 33);
    shell(real);
    stamps.add(statSync(caches()[0]).mtimeMs);
  }
});

test('another processor, system or build of Node is never given the cache, even under its own name', (context) => {
  const posing = (name, value) => `Object.defineProperty(process, '${name}', { value: '${value}' })`;
  const others = {
    'processor.cjs': posing('arch', 'other'),
    'system.cjs': posing('platform', 'other'),
    'build.cjs': posing('execPath', '/bin/sh'),
  };
  const { shell, caches } = install(context, others);
  shell('jsonnet -e 1');
  const [ours] = caches();
  for (const other of Object.keys(others)) {
    const options = { env: { NODE_OPTIONS: `-r ./spy.cjs -r ./${other}` } };
    assert.equal(shell('jsonnet -e 1; jsonnet -e 2', options), 'none 1\nused 2\n');
    for (const path of caches()) if (path !== ours) cpSync(ours, path);
    assert.equal(shell('jsonnet -e 1', options), 'none 1\n');
  }
  assert.equal(shell('jsonnet -e 1'), 'used 1\n');
});

test('a damaged cache is not trusted, and is replaced', (context) => {
  const { shell, caches } = install(context);
  shell('jsonnet -e 1');
  const [path] = caches();
  for (const damage of [(bytes) => bytes.fill('damage', bytes.length - 999, bytes.length - 900), () => '']) {
    writeFileSync(path, damage(readFileSync(path)));
    assert.equal(shell('jsonnet -e 1; jsonnet -e 2'), 'none 1\nused 2\n');
  }
});

test('old caches make way for new ones', (context) => {
  const old = Array.from({ length: 20 }, (_, index) => [`dist/bundles/core.cjs.${index}.cache`, '']);
  const { shell, caches } = install(context, Object.fromEntries(old));
  assert.equal(shell('jsonnet -e 1; jsonnet -e 2'), 'none 1\nused 2\n');
  assert.equal(caches().length, 12);
});

test('processes that start together leave one sound cache', (context) => {
  const { shell, caches } = install(context);
  assert.equal(shell('for n in 1 2 3 4; do jsonnet -e 7 -o $n > /dev/null & done; wait; cat 1 2 3 4'), '7\n'.repeat(4));
  assert.equal(shell('jsonnet -e 1'), 'used 1\n');
  assert.equal(caches().length, 1);
});

test("a read-only install uses the user's cache folder, if nobody else can write it", (context) => {
  const { box, shell, caches } = install(context);
  // Nothing is read-only for root, so root runs the commands as another user.
  const isRoot = process.getuid() === 0;
  if (isRoot) cpSync(process.execPath, box.path('node'));
  const run = (script, env) =>
    shell(script, isRoot ? { uid: 65534, gid: 65534, env: { ...env, NODE: './node' } } : { env });
  const twice = 'jsonnet -e 1; jsonnet -e 2';
  const home = { HOME: box.path('home') };
  const folder = 'home/.cache/bytesonnet/code';
  mkdirSync(box.path('home'));
  chmodSync(box.path('home'), 0o777);
  chmodSync(box.folder, 0o755);
  chmodSync(box.path('dist/bundles'), 0o555);
  try {
    assert.equal(run(twice, {}), 'none 1\nnone 2\n');
    assert.equal(run(twice, { HOME: box.path('dist/bundles') }), 'none 1\nnone 2\n');
    assert.equal(run(`umask 0; ${twice}`, home), 'none 1\nused 2\n');
    assert.equal(run('jsonnet -e 1', { XDG_CACHE_HOME: box.path('home/.cache') }), 'used 1\n');
    assert.deepEqual([caches().length, statSync(box.path(folder)).mode & 0o777], [0, 0o700]);

    chmodSync(caches(folder)[0], 0o666);
    assert.equal(run(twice, home), 'none 1\nused 2\n');
    chmodSync(box.path(folder), 0o777);
    assert.equal(run(twice, home), 'none 1\nnone 2\n');
  } finally {
    chmodSync(box.path('dist/bundles'), 0o755);
  }
});

const HOST = `
  const { VM, StaticError } = require('./dist/bundles/index.cjs');
  try {
    require('./dist/bundles/api-syntax.cjs').parse('{');
  } catch (error) {
    require('fs').writeSync(1, new VM().evaluateSnippet(String(error instanceof StaticError)));
  }`;

test('the library has a cache of its own, and one core for all its entry points', (context) => {
  const { shell, caches } = install(context, { 'host.cjs': HOST });
  assert.equal(shell('jsonnet -e 1; "$NODE" host.cjs; "$NODE" host.cjs'), 'none 1\nnone true\nused true\n');
  assert.equal(caches().length, 2);
});

test('the library neither reads nor writes a cache under NODE_DISABLE_COMPILE_CACHE', (context) => {
  const { shell, caches } = install(context, { 'host.cjs': HOST });
  assert.equal(shell('"$NODE" host.cjs', { env: { NODE_DISABLE_COMPILE_CACHE: '1' } }), 'true\n');
  assert.deepEqual(caches(), []);
});

test("in a test runner's sandbox, the library's errors are of the sandbox's classes", (context) => {
  const runner = `
    const { readFileSync } = require('fs'), { join, resolve } = require('path'), vm = require('vm');
    const folder = resolve('dist/bundles'), loaded = {};
    const sandbox = vm.createContext({ process, Buffer, TextEncoder, TextDecoder, performance, console });
    function load(name) {
      if (!name.startsWith('./')) return require(name);
      if (loaded[name] === undefined) {
        const path = join(folder, name), parameters = ['module', 'require', '__filename', '__dirname'];
        vm.compileFunction(readFileSync(path, 'utf8'), parameters, { parsingContext: sandbox })((loaded[name] = {}), load, path, folder);
      }
      return loaded[name].exports;
    }
    sandbox.library = load('./index.cjs');
    console.log(vm.runInContext('library.RuntimeError.prototype instanceof Error', sandbox), Object.keys(require.cache).some((path) => path.endsWith('core.cjs')));`;
  const { shell } = install(context, { 'runner.cjs': runner });
  assert.equal(shell('"$NODE" runner.cjs'), 'true false\n');
});

test("Node's flags about deprecation neither stop a command nor make it warn", (context) => {
  const { shell } = install(context);
  for (const flags of ['--no-deprecation', '--pending-deprecation', '--pending-deprecation --throw-deprecation']) {
    assert.equal(shell('jsonnet -e 1', { env: { NODE_OPTIONS: flags } }), '1\n', flags);
  }
});
