local shapes = import 'lib/shapes.libsonnet';
[
  shapes.square(2).area,
  shapes.square(2).volume,
  shapes.square(),
  shapes.ping.pong.ping.pang,
  (import 'lib/broken.libsonnet').anything,
  (importstr 'lib/broken.libsonnet').x,
  (importbin 'lib/broken.libsonnet')[0][0],
  importstr 'absent.txt',
]
