// Bundles the product for Node. The evaluator is one bundle, the core, so that its modules share one scope and call
// each other directly. Each command and entry point is a part that links to the core, and so is each module that some
// code loads on first use, with `require('./file.ts')`, or starts as a thread, with `require.resolve('./file.ts')`.
//
// A module outside the core is copied into every part that imports it, so it must hold no state that parts share.
// A part gets the core's exports as they are when it loads, so it cannot follow an exported `let`.

import { mkdirSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { relative, resolve } from 'node:path';
import { type BuildOptions, build, type Metafile, type Plugin } from 'esbuild';

/** The core is these and all that they import. */
const CORE_ROOTS = ['bin/plain-call.ts'];
const CORE = 'core';
/** It runs first in the parts that start a program or a thread without the launcher. */
const PRELOAD = 'bin/launcher/preload.ts';
const UNLAUNCHED = [
  'index.ts',
  'api/node/pool/thread.ts',
  'bin/warm-thread.ts',
  'servers/language/thread-main.ts',
  'workspace/build/subprocess-main.ts',
  'workspace/build/thread.ts',
];

export const FOR_NODE: BuildOptions = {
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  logLevel: 'warning',
  // Less to read at each start. Names stay, for profiles.
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: 'none',
  // The package's ES modules let the bundler leave out what is not used.
  alias: { yaml: './node_modules/yaml/browser/index.js' },
  // It starts threads from files of its own.
  external: ['piscina'],
  banner: { js: "'use strict';" },
};

export const bundleName = (path: string): string => `${path.replace(/\.ts$/, '').replaceAll('/', '-')}.cjs`;

const projectPath = (folder: string, path: string): string =>
  relative('.', resolve(folder, path)).replaceAll('\\', '/');

/** Returns the files that went into the bundles. */
export async function buildBundles(entries: readonly string[], define: Record<string, string>): Promise<string[]> {
  const parts = new Set([...entries, PRELOAD]);
  const splitting = splitOff(parts);
  const survey = await build({
    ...FOR_NODE,
    format: 'esm',
    entryPoints: CORE_ROOTS,
    outdir: 'unwritten',
    write: false,
    metafile: true,
    plugins: [splitting],
  });
  const exportsByModule = await exportsOf(Object.keys(survey.metafile.inputs));

  const linked = new Set<string>();
  const metafiles: Metafile[] = [];
  const bundle = async (name: string, options: BuildOptions): Promise<void> => {
    const result = await build({
      ...FOR_NODE,
      ...options,
      define,
      outfile: `dist/bundles/${bundleName(name)}`,
      write: false,
      metafile: true,
    });
    for (const { path, text } of result.outputFiles) writeFileSync(path, inAscii(withoutRequiredBuiltIns(text)));
    metafiles.push(result.metafile);
  };
  mkdirSync('dist/bundles', { recursive: true });
  // Building a part may add others.
  for (const part of parts) {
    await bundle(part, {
      entryPoints: [part],
      ...(UNLAUNCHED.includes(part) && { banner: { js: `'use strict';require("./${bundleName(PRELOAD)}");` } }),
      plugins: [splitting, linkToCore(exportsByModule, linked), trimCommander],
    });
  }
  const contents = coreEntry([...linked].sort(), exportsByModule);
  await bundle(CORE, { stdin: { contents, resolveDir: '.', loader: 'ts' }, plugins: [splitting] });
  return metafiles.flatMap(({ inputs }) => Object.keys(inputs));
}

/**
 * A user's bundler may put all this into an ES module, which has no `require` for Node's own modules. This is done on the
 * text, since a module put in between would have its exports copied at every start.
 */
function withoutRequiredBuiltIns(code: string): string {
  return code.replace(/(?<![\w$.])require\("([\w:/]+)"\)/g, (call, name) =>
    isBuiltin(name) ? `(globalThis.process.getBuiltinModule?.("${name}")??${call})` : call,
  );
}

/** The launcher reads a bundle as Latin-1, which takes no decoding. The bundler would leave other characters in patterns. */
function inAscii(code: string): string {
  return code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

async function exportsOf(modules: string[]): Promise<Map<string, string[]>> {
  const { metafile } = await build({
    entryPoints: modules,
    format: 'esm',
    outdir: 'unwritten',
    write: false,
    metafile: true,
    logLevel: 'error',
  });
  return new Map(Object.values(metafile.outputs).map(({ entryPoint, exports }) => [entryPoint as string, exports]));
}

function splitOff(parts: Set<string>): Plugin {
  return {
    name: 'split-off',
    setup(bundler) {
      bundler.onResolve({ filter: /^\..*\.ts$/ }, ({ path, kind, resolveDir }) => {
        if (kind !== 'require-call' && kind !== 'require-resolve') return null;
        const part = projectPath(resolveDir, path);
        parts.add(part);
        return { path: `./${bundleName(part)}`, external: true };
      });
    },
  };
}

function linkToCore(exportsByModule: Map<string, string[]>, linked: Set<string>): Plugin {
  return {
    name: 'link-to-core',
    setup(bundler) {
      bundler.onResolve({ filter: /^\./ }, ({ path, namespace, resolveDir }) => {
        if (namespace === CORE) return { path, external: true };
        const module = projectPath(resolveDir, path);
        return exportsByModule.has(module) ? { path: module, namespace: CORE } : null;
      });
      bundler.onLoad({ filter: /./, namespace: CORE }, ({ path }) => {
        linked.add(path);
        const names = exportsByModule.get(path)?.join(', ');
        return { contents: `export const { ${names} } = require('./${bundleName(CORE)}').exportsOf('${path}');` };
      });
    },
  };
}

/** A module's exports are gathered only when a part asks for them. */
function coreEntry(modules: string[], exportsByModule: Map<string, string[]>): string {
  const list = (index: number, separator: string): string | undefined =>
    exportsByModule
      .get(modules[index])
      ?.map((name) => `${name}${separator}${name}$${index}`)
      .join(', ');
  return [
    ...CORE_ROOTS.map((root) => `import './${root}';`),
    ...modules.map((module, index) => `import { ${list(index, ' as ')} } from './${module}';`),
    'export function exportsOf(module: string) { switch (module) {',
    ...modules.map((module, index) => `case '${module}': return { ${list(index, ': ')} };`),
    '} }',
  ].join('\n');
}

/** commander asks for child_process at once, for a feature that we do not use, and that loads half of Node. */
const trimCommander: Plugin = {
  name: 'trim-commander',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: 'unused' } : null,
    );
    bundler.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};
