import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { filesMatching, foldersSearched, matcherOf, splitGlob } from './globs.ts';

test('a glob works in, through and below folders whose names look like patterns', (context) => {
  const home = process.cwd();
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'bytesonnet-globs-')));
  context.after(() => {
    process.chdir(home);
    rmSync(root, { recursive: true });
  });
  for (const name of ['p (old)', '[x]', '{a,b}', '!a+(b)']) {
    const folder = join(root, name);
    mkdirSync(join(folder, 'envs/eu/v (2)'), { recursive: true });
    for (const file of ['main.jsonnet', 'v (2)/x.jsonnet']) writeFileSync(join(folder, 'envs/eu', file), '');
    process.chdir(root);
    for (const start of [name, folder]) {
      assert.deepEqual(filesMatching(`${start}/envs/*/main.jsonnet`), [`${start}/envs/eu/main.jsonnet`]);
      assert.deepEqual(foldersSearched(`${start}/envs/*/main.jsonnet`), [`${folder}/envs`, `${folder}/envs/eu`]);
    }
    process.chdir(folder);
    for (const start of ['envs/*', './envs/{eu,us}', 'envs/(eu|us)', 'envs/!(us)', `../${name}/envs/e?`]) {
      assert.deepEqual(filesMatching(`${start}/main.jsonnet`), ['envs/eu/main.jsonnet'], start);
    }
    assert.deepEqual(filesMatching('envs/*/v (2)/*.jsonnet'), ['envs/eu/v (2)/x.jsonnet']);
  }
});

test('on Windows a backslash separates folders', () => {
  assert.deepEqual(splitGlob('C:\\p (old)\\envs\\*\\main.jsonnet', '\\'), {
    folder: 'C:/p (old)/envs/',
    rest: '*/main.jsonnet',
  });
  assert.deepEqual(splitGlob('envs/\\*/*.jsonnet', '/'), { folder: 'envs/', rest: '\\*/*.jsonnet' });
});

test('a matcher takes a name at any depth, and a path from its base', () => {
  const paths = ['a.md', 'docs/b.md', 'docs/deep/c.txt', 'sub/docs/d.txt', 'sub/[x]'];
  const matching = (pattern) => paths.filter((path) => matcherOf([pattern], '/no/base')(`/no/base/${path}`));
  assert.deepEqual(matching('*.md'), ['a.md', 'docs/b.md']);
  assert.deepEqual(matching('./*.md'), ['a.md']);
  assert.deepEqual(matching('docs/'), ['docs/b.md', 'docs/deep/c.txt', 'sub/docs/d.txt']);
  assert.deepEqual(matching('docs/d*'), ['docs/deep/c.txt']);
  assert.deepEqual(matching('/no/base/**/*.txt'), ['docs/deep/c.txt', 'sub/docs/d.txt']);
  assert.deepEqual(matching('[x]'), ['sub/[x]']);
  assert.deepEqual(matching('base'), []);
});
