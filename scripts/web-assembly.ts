// Compiles the WebAssembly modules, with AssemblyScript. See docs/architecture.md.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import manifest from '../package-lock.json';

const FRONT_END = 'compiler/portable/assembly';
const BUILT_INS = `${FRONT_END}/built-ins.ts`;
const STAND_INS: Readonly<Record<string, string>> = { 'compiler/syntax/input.ts': `${FRONT_END}/input.ts` };
const PORTABLE_MARK = 'Portable: see ';

/** Their folders, by the constant that holds each. */
const MODULES = {
  FRONT_END_BINARY: FRONT_END,
  JSON_BINARY: 'vm/output/assembly',
  MD5_BINARY: 'stdlib-native/assembly',
};

/** The compiler takes several seconds to load, so its results are kept by all that goes into them. */
const KEPT = 'node_modules/.cache/bytesonnet';

const IMPORT = /^(import|export) (?:type )?\{([^}]*)\} from '(.*)';$/gm;
/** All that any other file gives a portable one. */
const CONSTANTS = /^export (?:const enum \w+ \{[\s\S]*?^\}|type \w+ = number;)/gm;

/** Not imported by its name, since its types would redeclare Node's globals. */
const COMPILER = 'assemblyscript/asc';

interface Compiler {
  main(
    words: string[],
    files: { readFile(path: string): string | null; writeFile(path: string, contents: Uint8Array): void },
  ): Promise<{ error: Error | null; stderr: unknown }>;
}

/** Each module in base 64, by the name of its constant. */
export async function buildBinaries(): Promise<Record<string, string>> {
  const binaries: Record<string, string> = {};
  mkdirSync(KEPT, { recursive: true });
  for (const [name, folder] of Object.entries(MODULES)) {
    const entry = `${folder}/exports.ts`;
    const memory = ['--runtime', 'stub', '--importMemory', '--noExportMemory'];
    const words = [entry, '-o', 'unwritten.wasm', '-O3', '--enable', 'simd', '--use', 'abort=', ...memory];
    const sources = sourcesFrom(entry);
    const inputs = JSON.stringify([manifest.packages['node_modules/assemblyscript'], words, [...sources]]);
    const kept = `${KEPT}/${createHash('sha256').update(inputs).digest('hex')}.wasm`;
    if (!existsSync(kept) || !isSound(readFileSync(kept))) writeFileSync(kept, await compile(words, sources));
    binaries[name] = readFileSync(kept, 'base64');
  }
  return binaries;
}

/** For code that runs from source. Returns the path of a script to load first. */
export async function writeBinariesAsGlobals(): Promise<string> {
  const script = `./${KEPT}/globals.cjs`;
  const text = `Object.assign(globalThis, ${JSON.stringify(await buildBinaries())});\n`;
  // Another run of the tests may be reading it.
  if (!existsSync(script) || readFileSync(script, 'utf8') !== text) writeFileSync(script, text);
  return resolve(script);
}

declare const WebAssembly: { validate(binary: Uint8Array): boolean };

const isSound = (binary: Uint8Array): boolean => WebAssembly.validate(binary);

async function compile(words: string[], sources: ReadonlyMap<string, string>): Promise<Uint8Array> {
  const { main }: Compiler = await import(COMPILER);
  let binary: Uint8Array = new Uint8Array(0);
  const { error, stderr } = await main(words, {
    readFile: (path) => sources.get(path) ?? null,
    writeFile: (_path, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return binary;
}

/** A file and all that it imports, as the compiler is to see them. */
function sourcesFrom(path: string, sources = new Map<string, string>()): Map<string, string> {
  const text = withImports(path);
  sources.set(path, text);
  for (const [, specifier] of text.matchAll(/ from '(\.[^']*)';/g)) {
    const imported = `${posix.join(posix.dirname(path), specifier)}.ts`;
    if (!sources.has(imported)) sourcesFrom(imported, sources);
  }
  return sources;
}

function declarationsOf(path: string): string {
  const text = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
  if (path.includes('/assembly/')) return text;
  if (!text.includes(PORTABLE_MARK)) return asIntegers((text.match(CONSTANTS) ?? []).join('\n'));
  const builtIns = importOf(['Int32Array', 'Uint8Array', 'Math'], path, BUILT_INS);
  return builtIns + asIntegers(text);
}

const asIntegers = (text: string): string => text.replace(/\bnumber\b/g, 'i32');

/** A name that WebAssembly lacks is not imported, so the compiler refuses any code that it reaches and that uses one. */
function withImports(path: string): string {
  return declarationsOf(path).replace(IMPORT, (whole, keyword: string, list: string, specifier: string) => {
    if (keyword === 'export') return whole.replace(".ts';", "';");
    const named = posix.join(posix.dirname(path), specifier);
    const target = STAND_INS[named] ?? named;
    const offered = declarationsOf(target);
    const names = (list.match(/\w+/g) ?? []).filter((name) =>
      new RegExp(`^export [a-z ]+ ${name}\\b`, 'm').test(offered),
    );
    // Lines keep their numbers, for the compiler's messages.
    return importOf(names, path, target) + whole.replace(/.*/g, '');
  });
}

function importOf(names: readonly string[], from: string, target: string): string {
  const specifier = posix.relative(posix.dirname(from), target).replace(/\.ts$/, '');
  return names.length === 0 ? '' : `import { ${names.join(', ')} } from './${specifier}';`;
}
