{ n: 1, m: (import 'cycle.libsonnet').n + 1 }
