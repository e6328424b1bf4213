import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Cjson } from '../../api/node/cjson.ts';
import { VM } from '../../api/node/vm.ts';
import { build } from '../../api/structured-json.ts';

const read = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

function stems(folder: string, ending: string): string[] {
  const names = readdirSync(join(__dirname, folder)).filter((name) => name.endsWith(ending));
  assert.notEqual(names.length, 0);
  return names.map((name) => `${folder}/${name.slice(0, -ending.length)}`);
}

for (const name of stems('structured-json', '.input.json')) {
  test(name, () => {
    const input = join(__dirname, `${name}.input.json`);
    const expected = read(join(__dirname, `${name}.expected.json`));
    assert.deepEqual(build(read(input)), expected);
    assert.deepEqual(new VM().evaluateFile(input, { dialect: 'structured-json', as: 'value' }), expected);
  });
}

for (const name of stems('cjson', '.cjson')) {
  test(name, () => {
    const stem = join(__dirname, name);
    const expected = read(`${stem}.expected.json`);
    const values = existsSync(`${stem}.inject.json`) ? read(`${stem}.inject.json`) : {};
    const document = new Cjson(`${stem}.cjson`).inject(values);
    assert.deepEqual(document.deserialize(), expected);
    assert.deepEqual(JSON.parse(document.deserializeAsString()), expected);

    const vm = new VM();
    for (const [key, value] of Object.entries(values)) vm.extValue(key, value);
    assert.deepEqual(vm.evaluateFile(`${stem}.cjson`, { dialect: 'cjson', as: 'value' }), expected);
    assert.deepEqual(vm.evaluateSnippet(`import ${JSON.stringify(`${stem}.cjson`)}`, { as: 'value' }), expected);
  });
}

const CALLS: Record<string, (document: Cjson, first: never, second: never) => unknown> = {
  parse: (document, path) => document.json.parse(path),
  getAllKeys: (document) => document.json.getAllKeys(),
  getAllValues: (document) => document.json.getAllValues(),
  isContentJson: (document) => document.isContentJson(),
  deserializeAsString: (document) => JSON.parse(document.deserializeAsString()),
  toString: (_: Cjson, value: unknown) => Cjson.toString(value),
  remove: (document, path) => document.remove(path).deserialize(),
  replace: (document, path, value) => document.replace(path, value).deserialize(),
};

for (const name of stems('cjson', '.api.json')) {
  for (const { call, args, result } of read(join(__dirname, `${name}.api.json`))) {
    test(`${name}: ${call} ${JSON.stringify(args)}`, () => {
      const document = new Cjson(join(__dirname, `${name}.cjson`));
      document.deserialize();
      assert.deepEqual(CALLS[call](document, ...(args as [never, never])), result);
    });
  }
}
