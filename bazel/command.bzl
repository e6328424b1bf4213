"""The `jsonnet` command as an executable target."""

def _packed_command_impl(ctx):
    # The extension keeps Node from taking it for an ES module under a package.json that says so.
    command = ctx.actions.declare_file(ctx.label.name + ".cjs")
    ctx.actions.run(
        executable = ctx.file._node,
        arguments = [ctx.file._packer.path, ctx.file._node_path.path, command.path],
        inputs = [ctx.file._node_path] + ctx.files._bundles,
        outputs = [command],
        mnemonic = "JsonnetPack",
        progress_message = "Packing bytesonnet into one file",
    )
    return [DefaultInfo(executable = command)]

packed_command = rule(
    doc = "All of the command in one file, since rules_jsonnet gives its actions and tests no runfiles of a compiler.",
    implementation = _packed_command_impl,
    executable = True,
    attrs = {
        "_bundles": attr.label(default = "@bytesonnet_tool//:bundles"),
        "_node": attr.label(default = "@bytesonnet_tool//:node", allow_single_file = True),
        "_node_path": attr.label(default = "@bytesonnet_tool//:node_path.txt", allow_single_file = True),
        "_packer": attr.label(default = "@bytesonnet_tool//:packer", allow_single_file = True),
    },
)
