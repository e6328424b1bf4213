// What every generated service extends.
local k = import 'kubernetes.libsonnet';
{
  config:: { name: error 'name is required', replicas: 1, cpu: 100, memory: 128, flags: { 'log.level': 'info' }, settings: {} },
  container::
    k.container.new($.config.name, 'registry.example.com/%(team)s/%(name)s:%(version)s' % $.config)
    + k.container.withPort('http', $.config.port)
    + k.container.withFlags($.config.flags)
    + k.container.withEnvironment({ STAGE: $.config.stage, PORT: $.config.port })
    + k.container.withResources($.config.cpu, $.config.memory)
    + k.container.withProbe('/ready'),
  sidecars:: [],
  configMap: k.configMap($.config.name + '-settings', { 'settings.json': std.manifestJsonEx($.config.settings, '  ') }),
  deployment:
    k.deployment.new($.config.name, $.config.replicas, [$.container] + $.sidecars)
    + k.deployment.mount($.configMap, '/etc/' + $.config.name),
  service: k.serviceFor($.deployment),
  alerts: k.rules($.config.name, [
    {
      alert: 'ErrorBudgetBurn',
      expr: 'errors:rate%s{job="%s/%s"} > %d / 1000' % [window.length, $.config.stage, $.config.name, window.factor],
      labels: { team: $.config.team, severity: if window.factor > 10 then 'page' else 'ticket' },
    }
    for window in [{ length: '1h', factor: 14 }, { length: '6h', factor: 6 }]
  ]),
}
