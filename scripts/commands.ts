// Each command is a small launcher, one bundle, and V8's code cache for that bundle.

import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { type BuildOptions, build, type Plugin } from 'esbuild';

const COMMANDS: Record<string, string> = JSON.parse(readFileSync('package.json', 'utf8')).bin;

/** Modules that share no state with the rest and are seldom needed. Each is a bundle of its own, read on first use. */
const ON_DEMAND: Record<string, string> = {
  './digests.ts': 'stdlib-native/digests.ts',
  './yaml/decode.ts': 'stdlib-native/yaml/decode.ts',
};

/** Command lines that between them run what real use runs. */
const WARM_UPS: Record<string, string[]> = {
  jsonnet: ['-J', 'examples', 'scripts/warm-up.jsonnet'],
  bytesonnet: ['-J', 'examples', 'scripts/warm-up.jsonnet'],
};

const bundleName = (path: string): string => path.replace(/\.ts$/, '').replaceAll('/', '-');

const deferLoading: Plugin = {
  name: 'defer-loading',
  setup(bundler) {
    bundler.onResolve({ filter: /\.ts$/ }, ({ path, kind }) =>
      kind === 'require-call' && path in ON_DEMAND
        ? { path: `bundle:${bundleName(ON_DEMAND[path])}`, external: true }
        : null,
    );
    // commander asks for child_process at once, for a feature that we do not use, and that loads half of Node.
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: 'unused' } : null,
    );
    bundler.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

const FOR_NODE: BuildOptions = { bundle: true, platform: 'node', format: 'cjs', target: 'node20', logLevel: 'warning' };

export async function buildCommands(): Promise<void> {
  const commands = Object.keys(COMMANDS).map((name) => ({ in: `bin/${name}.ts`, out: name }));
  const parts = Object.values(ON_DEMAND).map((path) => ({ in: path, out: bundleName(path) }));
  await build({
    ...FOR_NODE,
    entryPoints: [...commands, ...parts],
    outdir: 'dist/bundles',
    plugins: [deferLoading],
    // Less to read at each start. Names stay, for profiles.
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: 'none',
    // The package's ES modules let the bundler leave out what is not used.
    alias: { yaml: './node_modules/yaml/browser/index.js' },
    banner: { js: '(function (module, require, __dirname) {' },
    footer: { js: '})' },
  });

  for (const [name, outfile] of Object.entries(COMMANDS)) {
    await build({
      ...FOR_NODE,
      entryPoints: ['bin/launcher.cts'],
      outfile,
      define: { BUNDLE: JSON.stringify(name) },
      banner: { js: '#!/usr/bin/env node' },
    });
    chmodSync(outfile, 0o755);
    execFileSync(process.execPath, [outfile, ...(WARM_UPS[name] ?? ['--version'])], {
      env: { ...process.env, BYTESONNET_RECORD_CODE_CACHE: '1' },
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  }
}
