local never = import 'lib/unevaluated.libsonnet';
{
  text: importstr 'lib/Notes.txt',
  bytes: [importbin 'lib/data.bin' for _ in []],
  library(shared=import 'shared.libsonnet'):: shared,
}
