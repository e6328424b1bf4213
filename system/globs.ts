// Its ES module needs `import.meta`, which a CommonJS bundle lacks.
const { globSync } = require('tinyglobby') as typeof import('tinyglobby');

/** In order of name. */
export function filesMatching(pattern: string): string[] {
  return globSync(pattern, { expandDirectories: false, absolute: pattern.startsWith('/') }).sort();
}

/** The folders in which a new file or folder could change what the pattern matches. */
export function foldersSearched(pattern: string): string[] {
  const parts = pattern.split('/');
  const searched = parts.at(-1) === '**' ? parts : parts.slice(0, -1);
  const prefixes = searched.map((_, index) => searched.slice(0, index + 1).join('/')).filter((prefix) => prefix !== '');
  const found = prefixes.flatMap((prefix) => globSync(prefix, { expandDirectories: false, onlyDirectories: true }));
  return ['.', ...found];
}
