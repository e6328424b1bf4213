import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { test } from 'node:test';
import { commandPath, Sandbox } from '../commands/sandbox.ts';

test('Neovim completes, hovers, jumps, renames, formats and shows errors', (context) => {
  const sandbox = new Sandbox(context, {
    'jsonnetfile.json': '{}',
    'vendor/service.libsonnet':
      '{\n  new(name):: {\n    [name]: 1,\n    // Where it listens.\n    port: 80,\n  },\n}\n',
    'main.jsonnet': "local service = import 'service.libsonnet';\n{\n  app: null,\n}\n",
  });
  symlinkSync(commandPath('jsonnet-language-server'), sandbox.path('jsonnet-language-server'));
  const env = {
    PATH: [sandbox.folder, dirname(process.execPath), process.env.PATH].join(delimiter),
    HOME: sandbox.folder,
    SCRIPT: join(__dirname, 'neovim.lua'),
  };
  const { status, stdout, stderr } = sandbox.shell('nvim --headless --clean -n -c "lua dofile(vim.env.SCRIPT)"', {
    env,
  });
  assert.equal(status, 0, stderr);
  assert.deepEqual(JSON.parse(stdout), {
    initialized: true,
    completion: ['a', 'port'],
    diagnostic: 'Expected token IDENTIFIER but got "}"',
    hover: '```jsonnet\nport: 80\n```\n\nWhere it listens.',
    definition: 'vendor/service.libsonnet:5:5',
    buffer: ["local lib = import 'service.libsonnet';", '{', "    app: ['😀', lib.new('a').port],", '}'],
  });
});
