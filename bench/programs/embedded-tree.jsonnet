// Four components of kube-prometheus, in another namespace at each call.
function(call)
  local stack = (import 'kube-prometheus/main.libsonnet') + { values+:: { common+: { namespace: 'team-%d' % call } } };
  [stack.alertmanager, stack.kubeStateMetrics, stack.nodeExporter, stack.prometheus]
