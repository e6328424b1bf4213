// Builds copies of the example workspace with the Bazel on PATH. Nothing is downloaded.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after, test } from 'node:test';

const scratch = mkdtempSync(join(tmpdir(), 'bytesonnet-bazel-'));
const CACHE = `--disk_cache=${join(scratch, 'cache')}`;
const LABELS = 'lib/vendor/labels/labels.libsonnet';

class Checkout {
  constructor(name) {
    this.folder = join(scratch, name);
    cpSync(join(__dirname, 'example'), this.folder, { recursive: true });
    this.edit('WORKSPACE', 'path = ".."', `path = ${JSON.stringify(__dirname)}`);
  }

  bazel(...words) {
    const start = [`--output_user_root=${join(scratch, 'bazel')}`, '--nohome_rc', '--max_idle_secs=300'];
    const result = spawnSync('bazel', [...start, ...words], { cwd: this.folder, encoding: 'utf8', timeout: 600_000 });
    assert.ifError(result.error);
    return result;
  }

  /** Returns Bazel's log. */
  build(...words) {
    const { status, stderr } = this.bazel('build', ...words);
    assert.equal(status, 0, stderr);
    return stderr;
  }

  write(path, text) {
    mkdirSync(dirname(join(this.folder, path)), { recursive: true });
    writeFileSync(join(this.folder, path), text);
  }

  edit(path, old, replacement) {
    const text = readFileSync(join(this.folder, path), 'utf8');
    assert.ok(text.includes(old));
    this.write(path, text.replace(old, replacement));
  }

  output(path) {
    this.outputs ??= this.bazel('info', 'bazel-bin').stdout.trim();
    return readFileSync(join(this.outputs, path), 'utf8');
  }

  assertTeam(team) {
    assert.deepEqual(JSON.parse(this.output('shop/staging.json')), {
      apiVersion: 'v1',
      kind: 'Service',
      metadata: { name: 'shop-staging', labels: { app: 'shop-staging', team } },
      spec: { ports: [{ port: 8080 }] },
    });
    assert.equal(JSON.parse(this.output('shop/production.json')).spec.ports[0].port, 80);
    assert.match(this.output('shop/manifests/cart.yaml'), new RegExp(`^ {4}team: ${team}$`, 'm'));
  }
}

const first = new Checkout('first');
const second = new Checkout('second');

after(() => {
  // This also stops the server, and removes folders that Bazel has made read-only.
  for (const checkout of [first, second]) checkout.bazel('clean', '--expunge');
  rmSync(scratch, { recursive: true, force: true });
});

test('the example builds in a sandbox', () => {
  assert.match(first.build('//shop:all', '--strategy=Jsonnet=sandboxed', CACHE), /\b3 [\w-]*sandbox/);
  first.assertTeam('retail');
});

test('a second checkout is served from the disk cache', () => {
  const log = second.build('//shop:all', CACHE);
  assert.match(log, /\b3 (disk|remote) cache hit/);
  assert.doesNotMatch(log, /\d worker/);
  second.assertTeam('retail');
});

for (const flag of ['--worker_sandboxing', '--noworker_sandboxing']) {
  test(`one worker serves all targets, and sees an edit between builds (${flag})`, () => {
    const build = (team) => {
      first.write(LABELS, `std.trace('evaluated', { of(name):: { app: name, team: '${team}' } })`);
      const log = first.build(
        '//shop:all',
        flag,
        '--strategy=Jsonnet=worker',
        '--worker_max_instances=1',
        '--worker_verbose',
      );
      assert.match(log, /\b3 worker/);
      // Once for the two JSON targets, and once for the YAML one.
      assert.equal(log.match(/TRACE: .* evaluated/g).length, 2, log);
      first.assertTeam(team);
      return log;
    };
    assert.match(build('before'), /Created new .*Jsonnet worker/);
    assert.doesNotMatch(build('after'), /Created new/);
  });
}

test('a dependency that is taken away is missed, even by a warm worker', () => {
  first.build('//shop:all');
  first.edit('lib/BUILD.bazel', 'srcs = ["vendor/labels/labels.libsonnet"]', 'srcs = []');
  for (const strategy of ['worker', 'sandboxed']) {
    const { status, stderr } = first.bazel('build', '//shop:staging', `--strategy=Jsonnet=${strategy}`);
    assert.equal(status, 1);
    assert.match(stderr, /RUNTIME ERROR: couldn't open import "labels\/labels.libsonnet"/);
  }
});

test('generated files, other repositories, every kind of variable and several outputs', () => {
  first.edit(
    'WORKSPACE',
    'bytesonnet_tool()',
    'bytesonnet_tool()\nlocal_repository(name = "other", path = "../other")',
  );
  first.write('../other/WORKSPACE', '');
  first.write('../other/src/far.libsonnet', '"far"');
  first.write(
    '../other/BUILD',
    `load("@bytesonnet//:defs.bzl", "jsonnet_library")
jsonnet_library(name = "far", srcs = ["src/far.libsonnet"], imports = ["src"], visibility = ["//visibility:public"])`,
  );
  first.write('more/text.txt', 'text');
  first.write('more/list.jsonnet', '[1]');
  first.write(
    'more/main.jsonnet',
    `function(e, f, g, h) {
      'a.json': [import 'more/made.json', import 'far.libsonnet', importstr 'more/stream.yaml'],
      'sub/b.json': std.map(std.extVar, ['a', 'b', 'c', 'd']) + [e, f, g, h],
    }`,
  );
  first.write(
    'more/BUILD',
    `load("@bytesonnet//:defs.bzl", "jsonnet_to_json")
jsonnet_to_json(name = "made", src = "list.jsonnet", outs = ["made.json"])
jsonnet_to_json(name = "stream", src = "list.jsonnet", outs = ["stream.yaml"], yaml_stream = True)
jsonnet_to_json(
    name = "main", src = "main.jsonnet", outs = ["a.json", "sub/b.json"],
    data = [":made", ":stream"], deps = ["@other//:far"],
    ext_strs = {"a": "two\\nlines"}, ext_code = {"b": "1 +\\n1"},
    ext_str_files = ["text.txt"], ext_str_file_vars = ["c"], ext_code_files = [":made"], ext_code_file_vars = ["d"],
    tla_strs = {"e": "it's $HOME"}, tla_code = {"f": "null"},
    tla_str_files = {"text.txt": "g"}, tla_code_files = {"list.jsonnet": "h"},
)`,
  );
  first.build('//more:main');
  assert.deepEqual(JSON.parse(first.output('more/a.json')), [[1], 'far', '---\n1\n...\n']);
  const variables = ['two\nlines', 2, 'text', [1], "it's $HOME", null, 'text', [1]];
  assert.deepEqual(JSON.parse(first.output('more/sub/b.json')), variables);
});
