import 'pong.libsonnet'
