import 'library.libsonnet'
(import 'library.libsonnet') { name+: '!' }.name
import 'data.json'
importstr 'text.txt'
importbin 'text.txt'
import 'cycle.libsonnet'
local unused = import 'absent.libsonnet'; 1
import 'absent.libsonnet'
