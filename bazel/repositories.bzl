"""Makes Node and the built command into files that Bazel knows, so that both are part of each action's key."""

_BUILD = """\
package(default_visibility = ["//visibility:public"])

exports_files(["node", "node_path.txt"])

filegroup(name = "script", srcs = ["dist/bytesonnet.cjs"])

filegroup(name = "packer", srcs = ["dist/bundles/bin-launcher-pack.cjs"])

filegroup(name = "bundles", srcs = glob(["dist/bundles/*.cjs"]))
"""

_TYPICAL_PROGRAM = """\
local base = { name:: error 'no name', labels: { app: $.name }, ports: [80] };
function(name) {
  [key]: base { name: '%s-%d' % [key, 1], ports+: [port for port in std.range(1, 3) if port > 1] }
  for key in std.sort(std.split(name, ','))
}
"""

def _make_code_cache(ctx, node):
    """Runs the tool once, since a sandboxed action can read V8's code cache but not write it.

    The cache differs from machine to machine and changes no result, so it is no input of any action. Node follows the
    sandbox's link to the script, and finds the cache there. If this fails, actions only start a little later.
    """
    ctx.file("typical.jsonnet", _TYPICAL_PROGRAM, executable = False)
    arguments = ["--tla-str", "name=b,a", "--output-file", "typical.json", "typical.jsonnet"]
    ctx.file("typical.arguments", "\n".join(arguments), executable = False)
    ctx.execute([node, "dist/bytesonnet.cjs", "@typical.arguments"])

def _tool_repository_impl(ctx):
    node = ctx.path(ctx.attr.node) if ctx.attr.node else ctx.which("node")
    if not node:
        fail("node is not on PATH. Install Node 20 or later, or name one: bytesonnet.tool(node = LABEL) in " +
             "MODULE.bazel, or bytesonnet_tool(node = LABEL) in WORKSPACE.")

    # What is on PATH may be a version manager's shim, which would not run in a sandbox.
    asked = ctx.execute([node, "--print", "process.execPath"])
    if asked.return_code != 0:
        fail("%s does not run: %s" % (node, asked.stderr))

    dist = ctx.path(Label("//:repositories.bzl")).realpath.dirname.dirname.get_child("dist")
    if not dist.exists:
        fail("%s does not exist. Run `npm ci` in %s." % (dist, dist.dirname))

    executable = asked.stdout.strip()
    ctx.symlink(executable, "node")
    ctx.file("node_path.txt", executable, executable = False)
    ctx.symlink(dist, "dist")
    ctx.file("BUILD.bazel", _BUILD)
    _make_code_cache(ctx, executable)

_tool_repository = repository_rule(
    implementation = _tool_repository_impl,
    attrs = {"node": attr.label(allow_single_file = True)},
    environ = ["PATH"],
    local = True,
)

def bytesonnet_tool(node = None):
    """Defines the repository that the rules take their tool from.

    Args:
      node: The label of a Node executable. By default, the one on PATH.
    """
    _tool_repository(name = "bytesonnet_tool", node = node)
