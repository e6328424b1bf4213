import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { FileImporter, VM } from '../../index.ts';

/** Works in a new folder with these files and links. */
function enter(context, files, links = {}) {
  const before = process.cwd();
  const folder = mkdtempSync(join(tmpdir(), 'bytesonnet-'));
  process.chdir(folder);
  context.after(() => {
    process.chdir(before);
    rmSync(folder, { recursive: true });
  });
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  for (const [path, target] of Object.entries(links)) symlinkSync(target, path);
  return folder;
}

const value = (vm, path) => vm.evaluateFile(path, { as: 'value' });

test('invalidate knows a file by any of its names, and sees files come and go', (context) => {
  const files = { 'app/main': 'import "lib"', 'first/lib': '0', 'real/lib': '1', other: '5' };
  const folder = enter(context, files, { last: 'real' });
  const vm = new VM({ libraryPaths: ['first', 'last'] });
  assert.equal(value(vm, 'app/main'), 1);
  writeFileSync('real/lib', '2');
  assert.equal(value(vm, 'app/main'), 1);
  assert.equal(value(vm.invalidate([join(folder, 'real/lib')]), 'app/main'), 2);
  writeFileSync('app/lib', '3');
  assert.equal(value(vm.invalidate(['./app/lib']), 'app/main'), 3);
  rmSync('app/lib');
  assert.equal(value(vm.invalidate(['app/lib']), 'app/main'), 2);
  rmSync('real/lib');
  symlinkSync('../other', 'real/lib');
  assert.equal(value(vm.invalidate(['real/lib']), 'app/main'), 5);
  rmSync('last');
  assert.equal(value(vm.invalidate(['last']), 'app/main'), 0);
});

test('import roots hold through .. and links, and do not tell what is outside', async (context) => {
  const files = { 'root/sub/ok': '1', 'outside/secret': '2', 'outside/deep/file': '3', 'root-twin/file': '4' };
  const links = {
    'root/file': '../outside/secret',
    'root/folder': '../outside/deep',
    'root/dangling': '../outside/none',
    'root/inner': 'sub/ok',
    alias: 'root',
  };
  const folder = enter(context, files, links);
  const disk = new FileImporter(['root']);
  const limits = { importRoots: ['alias'] };
  const vms = [
    new VM({ libraryPaths: ['root'], limits }),
    new VM({ importer: { import: async (from, path) => disk.import(from, path) }, limits }),
  ];
  for (const vm of vms) {
    const load = (kind, path) => vm.evaluateSnippetAsync(`${kind} ${JSON.stringify(path)}`, { path: 'root/sub/main' });
    for (const path of ['ok', '../inner', '../../root/sub/ok', `${folder}/alias/sub/ok`]) {
      assert.equal(await load('import', path), '1\n');
    }
    await assert.rejects(load('import', 'none'), /no match locally/);
    // Having been the entry does not make a file one to import.
    assert.equal(await vm.evaluateFileAsync('outside/secret'), '2\n');
    for (const path of [
      '../../outside/secret',
      '../../outside/none',
      '../../outside/secret/below',
      '../../root-twin/file',
      '../file',
      '../dangling',
      '../folder/file',
      '../folder/none',
      `${folder}/outside/secret`,
      `${folder}/root/folder/../secret`,
      `${folder}/root/folder/../none`,
      // Beside the file these stay inside, and from the library path they lead out.
      '../outside/secret',
      '../outside/none',
      '../outside/secret/below',
    ]) {
      const message = `couldn't open import ${JSON.stringify(path)}: it leads outside the import roots`;
      for (const kind of ['import', 'importstr', 'importbin']) await assert.rejects(load(kind, path), { message });
    }
  }
  assert.throws(() => vms[0].importData('', 'outside/secret'), /outside the import roots/);
});

test('import roots stay where they were when the working directory changes', (context) => {
  enter(context, { 'root/file': '1', 'other/root/file': '2' });
  const vm = new VM({ limits: { importRoots: ['root'] } });
  process.chdir('other');
  assert.throws(() => vm.evaluateSnippet('import "root/file"'), /outside the import roots/);
});

test('options that would be ignored are refused', () => {
  for (const [options, message] of [
    [{ libraryPaths: 'vendor' }, /libraryPaths must be an array/],
    [{ libraryPaths: [], importer: new FileImporter() }, /not both/],
    [{ limits: { importRoots: '.' } }, /importRoots must be an array/],
    [{ importRoots: ['.'] }, /belongs under limits/],
    [{ limits: { maxMemoryMiB: 64 } }, /no limit called maxMemoryMiB/],
    [{ importer: {} }, /import must be a function/],
  ]) {
    assert.throws(() => new VM(options), { name: 'TypeError', message });
  }
});
