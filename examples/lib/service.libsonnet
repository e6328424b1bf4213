// A stateless service. Set `name` and `image`, and read `objects`.
{
  local service = self,
  local labels = { 'app.kubernetes.io/name': service.name },
  local metadata = { name: service.name, namespace: service.namespace, labels: labels },

  name:: error 'A service needs a name.',
  image:: error 'A service needs an image.',
  namespace:: 'default',
  replicas:: 1,
  port:: 8080,
  settings:: { LOG_LEVEL: 'info' },

  assert self.replicas > 0 : '%s needs a replica.' % self.name,

  objects: [
    {
      apiVersion: 'apps/v1',
      kind: 'Deployment',
      metadata: metadata,
      spec: {
        replicas: service.replicas,
        selector: { matchLabels: labels },
        template: {
          metadata: { labels: labels },
          spec: {
            containers: [{
              name: service.name,
              image: service.image,
              ports: [{ containerPort: service.port }],
              env: [{ name: name, value: service.settings[name] } for name in std.objectFields(service.settings)],
            }],
          },
        },
      },
    },
    {
      apiVersion: 'v1',
      kind: 'Service',
      metadata: metadata,
      spec: { selector: labels, ports: [{ port: 80, targetPort: service.port }] },
    },
  ],
}
