// Every service in every stage. `services.libsonnet` and the files that it imports are generated.
local k = import 'kubernetes.libsonnet';
local stages = {
  development: { config+:: { flags+: { 'log.level': 'debug' } } },
  production: {
    config+:: { replicas: super.replicas * 3, memory: super.memory * 2 },
    deployment+: k.deployment.mapContainers(function(container) container { securityContext: { runAsNonRoot: true } }),
  },
};
{
  [stage]: {
    [service.config.name]: [
      resource + k.inNamespace(stage) + k.withLabels({ team: service.config.team })
      for resource in std.objectValues(service + stages[stage] + { config+:: { stage: stage } })
    ]
    for service in import 'services.libsonnet'
  }
  for stage in std.objectFields(stages)
}
