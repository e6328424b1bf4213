local notReported = 1;
{
  square(side):: { area: side * side },
  ping: { pong: import 'shapes.libsonnet' },
  optional:: import 'absent.libsonnet',
}
