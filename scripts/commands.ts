// Each command is a small launcher for its bundle.

import { chmodSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleName, FOR_NODE } from './bundles.ts';

export const commandSource = (name: string): string => `bin/${name}.ts`;

export async function buildLauncher(name: string, outfile: string): Promise<void> {
  await build({
    ...FOR_NODE,
    entryPoints: ['bin/launcher/launcher.ts'],
    outfile,
    // No cache spares V8 this file.
    minify: true,
    define: { BUNDLE: JSON.stringify(`./${bundleName(commandSource(name))}`) },
    banner: { js: '#!/usr/bin/env node' },
  });
  chmodSync(outfile, 0o755);
}
