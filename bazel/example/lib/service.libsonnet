local labels = import 'labels/labels.libsonnet';

function(name, port) {
  apiVersion: 'v1',
  kind: 'Service',
  metadata: { name: name, labels: labels.of(name) },
  spec: { ports: [{ port: port }] },
}
