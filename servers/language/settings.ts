// The server's settings. They begin as its flags, and the editor may change them under the names of Grafana's server.

export const LOG_LEVELS = ['error', 'warn', 'info', 'debug'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export interface ServerSettings {
  /** From `-J` and `JSONNET_PATH`, and from the editor. In both, the last wins. */
  readonly libraryPaths: readonly string[];
  readonly editorPaths: readonly string[];
  readonly extVars: Readonly<Record<string, string>>;
  readonly extCode: Readonly<Record<string, string>>;
  readonly tanka: boolean;
  readonly lint: boolean;
  readonly evalDiagnostics: boolean;
  readonly formatting: Readonly<Record<string, unknown>>;
  readonly logLevel: LogLevel;
  /** How long one answer may evaluate. */
  readonly timeoutMs: number;
  readonly maxMemoryMiB: number;
  /** The folders that the editor has open. */
  readonly folders: readonly string[];
}

export const DEFAULT_SETTINGS: ServerSettings = {
  libraryPaths: [],
  editorPaths: [],
  extVars: {},
  extCode: {},
  tanka: false,
  lint: false,
  evalDiagnostics: false,
  formatting: {},
  logLevel: 'info',
  timeoutMs: 1500,
  maxMemoryMiB: 1024,
  folders: [],
};

/** Lua has one empty table for both, and may send `[]` for `{}` or the reverse. */
const isEmpty = (value: unknown): boolean => typeof value === 'object' && Object.keys(value as object).length === 0;
const isObject = (value: unknown): boolean => typeof value === 'object' && (!Array.isArray(value) || isEmpty(value));
const holdsStrings = (value: unknown): boolean =>
  Object.values(value as object).every((one) => typeof one === 'string');

type Form = [description: string, test: (value: unknown) => boolean];

const BOOLEAN: Form = ['true or false', (value) => typeof value === 'boolean'];
const STRINGS_BY_NAME: Form = ['an object of strings', (value) => isObject(value) && holdsStrings(value)];
const between = (least: number, most: number): Form => [
  `a number from ${least} to ${most}`,
  (value) => typeof value === 'number' && value >= least && value <= most,
];

const SETTINGS: Readonly<Record<string, [keyof ServerSettings, ...Form]>> = {
  jpath: [
    'editorPaths',
    'an array of strings',
    (value) => isEmpty(value) || (Array.isArray(value) && holdsStrings(value)),
  ],
  ext_vars: ['extVars', ...STRINGS_BY_NAME],
  ext_code: ['extCode', ...STRINGS_BY_NAME],
  resolve_paths_with_tanka: ['tanka', ...BOOLEAN],
  enable_lint_diagnostics: ['lint', ...BOOLEAN],
  enable_eval_diagnostics: ['evalDiagnostics', ...BOOLEAN],
  formatting: ['formatting', 'an object', isObject],
  log_level: ['logLevel', `one of ${LOG_LEVELS.join(', ')}`, (value) => LOG_LEVELS.includes(value as LogLevel)],
  timeout_ms: ['timeoutMs', ...between(1, 3_600_000)],
  max_memory_mib: ['maxMemoryMiB', ...between(32, 65_536)],
};

/** A setting that is not given, or is wrong, stays as it was. Names that are not ours may be another server's. */
export function applySettings(settings: ServerSettings, given: unknown, warn: (line: string) => void): ServerSettings {
  const changed = { ...settings };
  for (const [name, value] of Object.entries(given ?? {})) {
    if (name === 'eval_binary' && value) warn('The setting eval_binary is ignored: this server runs no other program.');
    if (value === null || !Object.hasOwn(SETTINGS, name)) continue;
    const [key, description, test] = SETTINGS[name];
    if (test(value)) Object.assign(changed, { [key]: key === 'editorPaths' ? Object.values(value) : value });
    else warn(`The setting ${name} must be ${description}.`);
  }
  return changed;
}
