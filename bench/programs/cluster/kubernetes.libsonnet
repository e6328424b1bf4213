// Constructors and mixins in the style of the generated Kubernetes libraries.
local resource(apiVersion, kind, name) = { apiVersion: apiVersion, kind: kind, metadata: { name: name } };
local pod(mixin) = { spec+: { template+: mixin } };
{
  inNamespace(namespace):: { metadata+: { namespace: namespace } },
  withLabels(labels):: { metadata+: { labels+: labels } },
  container:: {
    new(name, image):: { name: name, image: image, imagePullPolicy: 'IfNotPresent', ports: [] },
    withPort(name, port):: { ports+: [{ name: name, containerPort: port }] },
    withFlags(flags):: { args+: ['--%s=%s' % [flag, flags[flag]] for flag in std.objectFields(flags)] },
    withEnvironment(values):: { env+: [{ name: name, value: std.toString(values[name]) } for name in std.objectFields(values)] },
    withResources(cpu, memory):: {
      resources+: { requests: { cpu: cpu + 'm', memory: memory + 'Mi' }, limits: { memory: memory * 2 + 'Mi' } },
    },
    withProbe(path):: { local port = self.ports[0].name, readinessProbe: { httpGet: { path: path, port: port } } },
  },
  deployment:: {
    new(name, replicas, containers):: resource('apps/v1', 'Deployment', name) {
      assert self.spec.replicas > 0 : name + ' has no replicas',
      spec: {
        local spec = self,
        replicas: replicas,
        selector: { matchLabels: spec.template.metadata.labels },
        template: { metadata: { labels: { app: name } }, spec: { containers: containers } },
      },
    },
    withAnnotations(annotations):: pod({ metadata+: { annotations+: annotations } }),
    mapContainers(change):: pod({ spec+: { containers: std.map(change, super.containers) } }),
    mount(configMap, path)::
      local name = configMap.metadata.name;
      pod({ spec+: { volumes+: [{ name: name, configMap: { name: name } }] } })
      + self.mapContainers(function(container) container { volumeMounts+: [{ name: name, mountPath: path }] })
      + self.withAnnotations({ ['checksum/' + name]: std.md5(std.toString(configMap.data)) }),
  },
  configMap(name, data):: resource('v1', 'ConfigMap', name) { data: data },
  rules(name, rules):: resource('monitoring.coreos.com/v1', 'PrometheusRule', name) { spec: { groups: [{ name: name, rules: rules }] } },
  serviceFor(deployment):: resource('v1', 'Service', deployment.metadata.name) {
    spec: {
      selector: deployment.spec.selector.matchLabels,
      ports: [
        { name: container.name + '-' + port.name, port: port.containerPort }
        for container in deployment.spec.template.spec.containers
        for port in container.ports
      ],
    },
  },
}
