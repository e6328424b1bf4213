local service = import 'lib/service.libsonnet';

{ [name + '.yaml']: service(name, 80) for name in ['cart', 'search'] }
