// Each command is a small launcher for its bundle.

import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleName, FOR_NODE } from './bundles.ts';

const SAMPLE = 'scripts/warm-up.jsonnet';

/** A command's first run fills V8's code cache, so it should do what real use does. */
const WARM_UPS: Record<string, string[]> = {
  jsonnet: ['-J', 'examples', SAMPLE],
  bytesonnet: ['-J', 'examples', SAMPLE],
  jsonnetfmt: [SAMPLE],
  'jsonnet-deps': ['-J', 'examples', SAMPLE],
  'jsonnet-lint': ['-J', 'examples', SAMPLE],
};

export const commandSource = (name: string): string => `bin/${name}.ts`;

export async function buildLauncher(name: string, outfile: string): Promise<void> {
  await build({
    ...FOR_NODE,
    entryPoints: ['bin/launcher.ts'],
    outfile,
    define: { BUNDLE: JSON.stringify(`./${bundleName(commandSource(name))}`) },
    banner: { js: '#!/usr/bin/env node' },
  });
  chmodSync(outfile, 0o755);
  execFileSync(process.execPath, [outfile, ...WARM_UPS[name]], { stdio: ['ignore', 'ignore', 'inherit'] });
}
