// Generates a Kubernetes-like tree. Files, evaluation and output all grow in proportion to the scale.

import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROGRAMS_FOLDER } from './workload.ts';

const SERVICES_PER_SCALE = 12;

// Each repeats with a period that divides the services per scale, so every scale has the same mix.
const FEATURES: string[] = [
  "sidecars+:: [k.container.new('proxy', 'proxy:1.4') + k.container.withPort('mesh', 15001)],",
  "container+:: k.container.withPort('metrics', 9090) + k.container.withEnvironment({ TRACING: true }),",
  "deployment+: k.deployment.withAnnotations({ owner: $.config.team + '@example.com' }),",
  "worker: k.deployment.new($.config.name + '-worker', 1, [$.container + k.container.withFlags({ queue: 'jobs' })]),",
];

function serviceSource(index: number): string {
  const features = FEATURES.filter((_, position) => index % (position + 1) === 0);
  return `local k = import '../kubernetes.libsonnet';

(import '../application.libsonnet') {
  config+:: {
    name: 'service-${index}',
    team: 'team-${index % 12}',
    version: '1.${index % 30}.${index % 7}',
    port: ${8000 + (index % 100)},
    replicas: ${1 + (index % 4)},
    flags+: { 'cache.size': ${64 << (index % 3)}, 'server.name': $.config.name },
    settings+: {
      timeouts: { read: '${5 + (index % 20)}s', write: self.read },
      upstreams: ['http://service-%d.%s' % [${index} + offset, $.config.stage] for offset in [1, 2, 3]],
    },
  },
  ${features.join('\n  ')}
}
`;
}

export function generateCluster(folder: string, scale: number): void {
  cpSync(join(PROGRAMS_FOLDER, 'cluster'), folder, { recursive: true });
  mkdirSync(join(folder, 'services'), { recursive: true });
  let imports = '';
  for (let index = 0; index < scale * SERVICES_PER_SCALE; index++) {
    const path = `services/service-${index}.libsonnet`;
    writeFileSync(join(folder, path), serviceSource(index));
    imports += `  import '${path}',\n`;
  }
  writeFileSync(join(folder, 'services.libsonnet'), `[\n${imports}]\n`);
}
