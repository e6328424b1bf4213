[import 'ping.libsonnet', import '../cycle.jsonnet']
