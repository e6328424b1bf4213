"""Makes Node and the built command into files that Bazel knows, so that both are part of each action's key."""

_BUILD = """\
package(default_visibility = ["//visibility:public"])

exports_files(["node"])

filegroup(name = "script", srcs = ["dist/bytesonnet.cjs"])

filegroup(name = "bundles", srcs = glob(["dist/bundles/*.cjs"]))
"""

def _tool_repository_impl(ctx):
    node = ctx.path(ctx.attr.node) if ctx.attr.node else ctx.which("node")
    if not node:
        fail("node is not on PATH. Install Node 20 or later, or pass bytesonnet_tool(node = LABEL).")

    # What is on PATH may be a version manager's shim, which would not run in a sandbox.
    asked = ctx.execute([node, "--print", "process.execPath"])
    if asked.return_code != 0:
        fail("%s does not run: %s" % (node, asked.stderr))

    dist = ctx.path(Label("//:repositories.bzl")).realpath.dirname.dirname.get_child("dist")
    if not dist.exists:
        fail("%s does not exist. Run `npm ci` in %s." % (dist, dist.dirname))

    ctx.symlink(asked.stdout.strip(), "node")
    ctx.symlink(dist, "dist")
    ctx.file("BUILD.bazel", _BUILD)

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
