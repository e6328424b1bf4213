// go-jsonnet looks neither into an object's assertions nor into a file that it first met as text.
{
  assert (importstr 'lib/Notes.txt') != '',
  text: importstr 'lib/ping.libsonnet',
  value: import 'lib/ping.libsonnet',
}
