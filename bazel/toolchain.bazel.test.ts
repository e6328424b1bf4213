// Both ways into rules_jsonnet, against a stand-in that holds to the same terms: a shell command, whose only tool is
// the compiler's file. The real one cannot be loaded without downloads.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { Checkout, HAS_MODULES } from './checkout.ts';

const RULES = `
def _render(ctx):
    info = ctx.toolchains["//jsonnet:toolchain_type"].jsonnetinfo
    folder = ctx.actions.declare_directory(ctx.label.name)
    listing = ctx.actions.declare_file(ctx.label.name + ".txt")
    words = [info.compiler.path, ctx.file.src.path, "-m", folder.path] + info.create_directory_flags
    ctx.actions.run_shell(
        command = " ".join(words + (["-o", listing.path] if info.manifest_file_support else [])),
        inputs = [ctx.file.src],
        tools = [info.compiler],
        outputs = [folder, listing],
    )
    return [DefaultInfo(files = depset([folder]))]

render = rule(_render, attrs = {"src": attr.label(allow_single_file = True)}, toolchains = ["//jsonnet:toolchain_type"])
`;

const skip = !HAS_MODULES && 'rules_jsonnet has toolchains only as a module';
const checkout = new Checkout();
after(() => checkout.remove());

test('all targets of the module build without rules_jsonnet', () => {
  checkout.build('@bytesonnet//:all');
});

test('one line registers the toolchain', { skip }, () => {
  checkout.addRepository('rules_jsonnet', {
    'jsonnet/BUILD': 'toolchain_type(name = "toolchain_type", visibility = ["//visibility:public"])',
    'jsonnet/rules.bzl': RULES,
  });
  checkout.write('theirs/main.jsonnet', '{ "sub/a.json": std.parseYaml("city: Zürich") }');
  checkout.write(
    'theirs/BUILD',
    'load("@rules_jsonnet//jsonnet:rules.bzl", "render")\nrender(name = "main", src = "main.jsonnet")',
  );
  assert.match(checkout.failToBuild('//theirs:main'), /no matching toolchains/i);
  checkout.append('MODULE.bazel', 'register_toolchains("@bytesonnet//:rules_jsonnet_toolchain")');
  checkout.build('//theirs:main');
  assert.deepEqual(JSON.parse(checkout.output('theirs/main/sub/a.json')), { city: 'Zürich' });
});

test("one line puts the command in go-jsonnet's place", { skip }, () => {
  checkout.addRepository('dependent', {
    BUILD: 'alias(name = "compiler", actual = "@jsonnet_go//cmd/jsonnet")',
  });
  checkout.append('../repositories/dependent/MODULE.bazel', 'bazel_dep(name = "jsonnet_go", version = "0.21.0")');
  const path = JSON.stringify(join(__dirname, 'jsonnet_go'));
  checkout.append('MODULE.bazel', `local_path_override(module_name = "jsonnet_go", path = ${path})`);
  const { stdout, stderr } = checkout.bazel('run', '@dependent//:compiler', '--', '-v');
  assert.match(stdout, /^bytesonnet /, stderr);
});
