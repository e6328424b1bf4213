// Each command is a small launcher for its bundle.

import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleName, FOR_NODE } from './bundles.ts';

const SAMPLE = 'scripts/warm-up.jsonnet';

const SCRATCH = 'dist/warm-up';

/** A bundle's first run fills V8's code cache, so it should do what real use does. */
const WARM_UPS: Record<string, string[][]> = {
  jsonnet: [[SAMPLE], ['--format', 'yaml', SAMPLE]],
  bytesonnet: [['build', '--out-dir', SCRATCH, SAMPLE]],
  jsonnetfmt: [[SAMPLE]],
  'jsonnet-deps': [[SAMPLE]],
  'jsonnet-lint': [[SAMPLE]],
};

export const commandSource = (name: string): string => `bin/${name}.ts`;

export async function buildLauncher(name: string, outfile: string): Promise<void> {
  await build({
    ...FOR_NODE,
    entryPoints: ['bin/launcher/launcher.ts'],
    outfile,
    define: { BUNDLE: JSON.stringify(`./${bundleName(commandSource(name))}`) },
    banner: { js: '#!/usr/bin/env node' },
  });
  chmodSync(outfile, 0o755);
  const env = { ...process.env, BYTESONNET_CACHE: name === 'bytesonnet' ? `${SCRATCH}/cache` : '' };
  for (const words of WARM_UPS[name]) execFileSync(process.execPath, [outfile, ...words], { env, stdio: 'pipe' });
  rmSync(SCRATCH, { recursive: true, force: true });
}
