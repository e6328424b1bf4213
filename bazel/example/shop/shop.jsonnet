local service = import 'lib/service.libsonnet';

function(environment, port) service('shop-' + environment, port)
