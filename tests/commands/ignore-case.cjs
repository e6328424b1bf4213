// Loaded with `--require`, it makes the folder `out` keep the case of names and ignore it, as Windows and macOS do.

const fs = require('node:fs');
const { basename, dirname, join, resolve } = require('node:path');

const { existsSync, readdirSync, renameSync } = fs;
const root = resolve('out');

function stored(path) {
  if (typeof path !== 'string' || !resolve(path).startsWith(`${root}/`)) return path;
  const folder = stored(dirname(path));
  const names = existsSync(`${folder}/.`) ? readdirSync(folder) : [];
  return join(folder, names.find((name) => name.toLowerCase() === basename(path).toLowerCase()) ?? basename(path));
}

const takingPath =
  (original) =>
  (path, ...rest) =>
    original(stored(path), ...rest);

for (const name of 'access exists lstat mkdir open readdir readFile rmdir stat unlink writeFile'.split(' ')) {
  fs[`${name}Sync`] = takingPath(fs[`${name}Sync`]);
}
fs.realpathSync.native = takingPath(fs.realpathSync.native);
fs.renameSync = (from, to) => {
  renameSync(stored(from), stored(to));
  renameSync(stored(to), join(stored(dirname(to)), basename(to)));
};
