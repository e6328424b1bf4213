local service = import 'lib/service.libsonnet';

function(port) service('shop-' + std.extVar('environment'), port)
