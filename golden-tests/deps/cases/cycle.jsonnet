[import 'lib/ping.libsonnet', import './lib/../lib/pong.libsonnet']
