"""A toolchain for rules_jsonnet.

It loads nothing from rules_jsonnet, and this module does not depend on it: that would bring the Go, Rust and C++ rules
into every build that uses ours.
"""

def _compiler_info_impl(ctx):
    return [platform_common.ToolchainInfo(jsonnetinfo = struct(
        compiler = ctx.executable.compiler,
        create_directory_flags = ["--create-output-dirs"],
        manifest_file_support = True,
    ))]

_compiler_info = rule(
    implementation = _compiler_info_impl,
    attrs = {"compiler": attr.label(executable = True, cfg = "exec", mandatory = True)},
)

def rules_jsonnet_toolchain(name, compiler):
    """Declares the toolchain.

    Args:
      name: The target to register.
      compiler: The label of the command.
    """
    _compiler_info(name = name + "_info", compiler = compiler, visibility = ["//visibility:public"])

    # A module that is not a dependency is reached by its canonical name. Bazel's versions decorate that in different
    # ways, but the same way for every module, so ours shows how.
    toolchain_type = str(Label("//jsonnet:toolchain_type")).replace("bytesonnet", "rules_jsonnet", 1)
    native.toolchain(
        name = name,
        toolchain = name + "_info",
        toolchain_type = toolchain_type,
        # A build without rules_jsonnet cannot analyse it.
        tags = ["manual"],
        visibility = ["//visibility:public"],
    )
