import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Sandbox } from './sandbox.ts';

const rows = Array.from({ length: 500 }, (_, at) => ({ at, text: `é\t${'x'.repeat(at)}` }));
const FILES = {
  'data.json': JSON.stringify(rows),
  'main.jsonnet': `${'// A comment, to make it long.\n'.repeat(100)}[import 'data.json', std.md5('a'), std.repeat('"', 10000)]`,
  'count.cjs': `
    let count = 0;
    WebAssembly.Instance = class extends WebAssembly.Instance {
      constructor(...given) { super(...given); count++; }
    };
    process.on('exit', () => require('fs').writeSync(2, String(count)));`,
  'missing.cjs': 'delete globalThis.WebAssembly',
  'no-room.cjs': 'WebAssembly.Memory = function () { throw new RangeError("could not allocate memory"); }',
  'little-room.cjs': `
    WebAssembly.Memory = class extends WebAssembly.Memory {
      constructor(pages) { if (pages.initial > 32) throw new RangeError("could not allocate memory"); super(pages); }
    };`,
};
const EXPECTED = `${JSON.stringify([rows, '0cc175b9c0f1b6a831c399e269772661', '"'.repeat(10000)], null, 3)}\n`;

const runWith = (context, preload) =>
  new Sandbox(context, FILES).run('jsonnet', ['main.jsonnet'], { env: { NODE_OPTIONS: `-r ./${preload}` } });

test('the command starts the parser, the hash, and the JSON module at both its sizes', (context) => {
  assert.deepEqual(runWith(context, 'count.cjs'), { status: 0, stdout: EXPECTED, stderr: '4' });
});

for (const preload of ['missing.cjs', 'no-room.cjs', 'little-room.cjs']) {
  test(`the output is the same where WebAssembly fails: ${preload}`, (context) => {
    assert.deepEqual(runWith(context, preload), { status: 0, stdout: EXPECTED, stderr: '' });
  });
}
