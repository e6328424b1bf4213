# The ids are those of go-jsonnet's hooks, so a project changes only `repo` and `rev`.
- id: jsonnet-format
  name: jsonnetfmt
  description: Format Jsonnet files in place.
  language: node
  entry: jsonnetfmt
  args: [-i]
  types: [jsonnet]
- id: jsonnet-lint
  name: jsonnet-lint
  description: Find mistakes in Jsonnet files without running them.
  language: node
  entry: jsonnet-lint
  types: [jsonnet]
