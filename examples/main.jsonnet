// The Kubernetes objects of a small shop. Try `--tla-str environment=production`, and `--format yaml`.
local environments = {
  staging: import 'environments/staging.libsonnet',
  production: import 'environments/production.libsonnet',
};

function(environment='staging')
  local shop = (import 'lib/shop.libsonnet') + environments[environment];
  {
    apiVersion: 'v1',
    kind: 'List',
    items: [object for service in std.objectValues(shop.services) for object in service.objects],
  }
