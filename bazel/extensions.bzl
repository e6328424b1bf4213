"""The module extension, which does for MODULE.bazel what `bytesonnet_tool()` does for WORKSPACE."""

load(":repositories.bzl", "bytesonnet_tool")

def _bytesonnet_impl(ctx):
    # There is one tool for the whole build, so the choice is the root module's.
    nodes = [tag.node for module in ctx.modules if module.is_root for tag in module.tags.tool]
    if len(nodes) > 1:
        fail("bytesonnet.tool() may be called once, but is called %d times." % len(nodes))
    bytesonnet_tool(node = nodes[0] if nodes else None)

    # Nothing is downloaded, so there is nothing for the lock file to hold.
    return ctx.extension_metadata(reproducible = True)

bytesonnet = module_extension(
    doc = "Defines the repository that the rules take their tool from.",
    implementation = _bytesonnet_impl,
    tag_classes = {
        "tool": tag_class(
            doc = "Chooses the Node that runs bytesonnet. Without it, that is the one on PATH.",
            attrs = {"node": attr.label(doc = "A Node executable.", mandatory = True)},
        ),
    },
)
