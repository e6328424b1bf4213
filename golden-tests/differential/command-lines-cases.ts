// Generates command lines, and has the folder that they run in. Most are valid, since only where go-jsonnet succeeds
// must all agree.

import type { Random } from './random.ts';

export interface CommandLine {
  readonly command: string;
  /** Each is a flag with its value, or an operand. Any can be left out, to shrink the case. */
  readonly groups: readonly (readonly string[])[];
  readonly environment: Readonly<Record<string, string>>;
  readonly umask: string;
  readonly input: string;
}

/** Stands for the working folder's absolute path, in words and in the targets of links. */
export const HERE = '{here}';

const PROGRAMS: Readonly<Record<string, string>> = {
  object: `{ 'a.json': std.thisFile, 'b': import 'lib.libsonnet' }`,
  nested: `{ 'x/y/a': '1', '/../root': '2', 'x/../b/': '3', './c': std.thisFile, 'in/d': '4', 'é f': '5' }`,
  array: `[std.thisFile,import "lib.libsonnet", {a:importstr "lib.libsonnet"}]`,
  string: `# text\n"é\\n" + std.thisFile`,
  external: `{ v: std.extVar('v') }`,
  function: `function(v='none', w=[]) { v: v, w: std.toString(w) }`,
  empty: '{}',
};

export const FILES: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    ['.', 'releases/v1'].flatMap((folder) =>
      Object.entries(PROGRAMS).map(([name, text]) => [`${folder}/${name}`, text]),
    ),
  ),
  ...Object.fromEntries(
    ['lib', 'releases', 'releases/v1', 'releases/lib', 'out'].map((folder) => [
      `${folder}/lib.libsonnet`,
      'std.thisFile',
    ]),
  ),
  'lib.libsonnet': 'std.thisFile',
  'lib/only': '[std.thisFile]',
  'releases/lib/only': '[std.thisFile]',
  "it's": '"quoted"',
  '-dash': '{a:"dash"}',
  'out/b': 'old',
  'out/old': 'old',
  'out/x/keep': '',
  'releases/only/keep': '',
};

export const LINKS: Readonly<Record<string, string>> = {
  current: 'releases/v1',
  absolute: `${HERE}/releases/v1`,
  'out/in': 'x',
  'out/a.json': 'x/new',
  'out/link': 'x/linked',
  'to-file': 'out/old',
  'to-nothing': 'current/../only/made',
  'to-program': 'current/object',
  'releases/v1/up': '../..',
};

// biome-ignore format: a plain list
const FOLDERS = [
  '.', 'out', 'out/', './out//x', 'out/in', 'new', 'new/deep/', 'new/..', 'current', 'current/..', 'current/../only',
  'current/../gen', 'current/../out', 'absolute/../lib', 'current/up', 'current/up/out', 'lib', '../beside', `${HERE}/out`,
  `${HERE}/current/../lib`,
];
const STRINGS = ['', 'text', 'a=b', 'é 😀', '-x', '--', '\'"\\', 'two\nlines', '@file'];
const CODES = ['1 + 1', 'std.thisFile', 'import "only"', 'importstr "lib.libsonnet"', '{ a: std.extVar("w") }', '('];

function programPath(random: Random): string {
  if (random.chance(8)) return random.pick(['to-program', "it's", './-dash']);
  const folders = [
    '',
    '',
    './',
    'current/',
    'absolute//',
    'current/../v1/',
    'current/../',
    'lib/../',
    `${HERE}/current/`,
  ];
  return random.pick(folders) + random.pick(Object.keys(PROGRAMS));
}

/** Never a file that `-m` writes: go-jsonnet would write the list and the contents over each other. */
function outputPath(random: Random): string {
  if (random.chance(25)) return random.pick(['to-file', 'to-nothing', 'result', '-', '/dev/null']);
  return `${random.pick(FOLDERS)}/${random.pick(['result', 'old', 'link'])}`;
}

function variableFlag(random: Random, kind: 'ext' | 'tla'): string[] {
  const name = random.pick(['v', 'v', 'w']);
  const file = (): string => random.pick([programPath(random), 'only', 'lib.libsonnet']);
  return random.pick([
    [kind === 'ext' ? '-V' : '-A', `${name}=${random.pick(STRINGS)}`],
    [`--${kind}-str`, name],
    [`--${kind}-code`, name],
    [`--${kind}-code`, `${name}=${random.pick(CODES)}`],
    [`--${kind}-str-file`, `${name}=${file()}`],
    [`--${kind}-code-file`, `${name}=${file()}`],
  ]);
}

const libraryFlag = (random: Random): string[] => [random.pick(['-J', '--jpath']), random.pick(FOLDERS)];
const outputFlag = (random: Random): string[] => [random.pick(['-o', '--output-file']), outputPath(random)];
const numberFlag = (random: Random, ...names: string[]): string[] => [
  random.pick(names),
  random.pick(['0', '1', '4', '+3', '007', '-0']),
];

function operand(random: Random): string[] {
  const code = random.pick(Object.values(PROGRAMS));
  if (random.chance(25)) return random.pick([['-'], ['-e', code], [code, '--exec']]);
  return [programPath(random)];
}

/** By command: how often, in per cent, each kind of group appears. */
const GROUPS: Readonly<Record<string, readonly (readonly [number, (random: Random) => string[]])[]>> = {
  jsonnet: [
    [100, operand],
    [40, libraryFlag],
    [20, libraryFlag],
    [35, outputFlag],
    [40, (random) => [random.pick(['-m', '--multi', '-cm', '-Scm']), random.pick(FOLDERS)]],
    [50, (random) => [random.pick(['-c', '--create-output-dirs'])]],
    [25, (random) => [random.pick(['-S', '--string', '-y', '--yaml-stream', '-Sy', '--no-trailing-newline'])]],
    [10, (random) => numberFlag(random, '-t', '--max-trace')],
    [5, (random) => [random.pick(['-s', '--max-stack']), random.pick(['100', '+50', '020'])]],
    [80, (random) => variableFlag(random, 'ext')],
    [40, (random) => variableFlag(random, 'ext')],
    [50, (random) => variableFlag(random, 'tla')],
    [20, (random) => variableFlag(random, 'tla')],
  ],
  jsonnetfmt: [
    [100, operand],
    [20, (random) => [programPath(random)]],
    [50, outputFlag],
    [50, (random) => [random.pick(['-i', '--in-place', '--test', '-c', '-ic'])]],
    [15, () => ['--test']],
    [30, (random) => numberFlag(random, '-n', '--indent', '--max-blank-lines')],
    [30, (random) => [random.pick(['--string-style', '--comment-style']), random.pick(['s', 'l', 'd', 'h'])]],
    [
      40,
      (random) => [
        random.pick(['--', '--no-']) +
          random.pick(['pad-arrays', 'pad-objects', 'pretty-field-names', 'sort-imports', 'use-implicit-plus']),
      ],
    ],
  ],
  'jsonnet-deps': [
    [100, (random) => [programPath(random)]],
    [40, (random) => [programPath(random)]],
    [50, libraryFlag],
    [60, outputFlag],
  ],
  'jsonnet-lint': [
    [100, (random) => [programPath(random)]],
    [40, (random) => [programPath(random)]],
    [50, libraryFlag],
  ],
};

export const COMMANDS: readonly string[] = Object.keys(GROUPS);

export function generateCommandLine(random: Random): CommandLine {
  const command = random.chance(55) ? 'jsonnet' : random.pick(COMMANDS);
  const groups: string[][] = [];
  for (const [percent, make] of GROUPS[command]) {
    if (random.chance(percent)) groups.splice(random.below(groups.length + 1), 0, make(random));
  }
  if (random.chance(10)) groups.splice(groups.length - random.below(2), 0, ['--']);
  const environment = {
    v: random.pick(random.chance(50) ? STRINGS : CODES),
    w: random.pick(CODES),
    JSONNET_PATH: random.some(0, 3, () => (random.chance(20) ? '' : random.pick(FOLDERS))).join(':'),
  };
  const umask = random.pick(['000', '002', '022', '077']);
  return { command, groups, environment, umask, input: random.pick(Object.values(PROGRAMS)) };
}
