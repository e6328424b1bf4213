import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deviceOf } from './devices.ts';

test('on Windows, reserved names are devices', () => {
  const paths = ['NUL', 'nul:', 'out\\NUL', 'C:/out/nul', 'CON', 'com1', 'CONOUT$', '\\\\.\\pipe\\log'];
  const devices = ['NUL', 'nul', 'NUL', 'nul', 'CON', 'com1', 'CONOUT$', 'pipe\\log'];
  assert.deepEqual(
    paths.map((path) => deviceOf(path, 'win32')),
    devices.map((name) => `\\\\.\\${name}`),
  );
});

test('other names are files, as all are on other systems', () => {
  for (const path of ['null', 'annul', 'nul.json', 'nul\\a', 'out\\aux', 'COM0', '\\\\.\\C:\\a']) {
    assert.equal(deviceOf(path, 'win32'), undefined, path);
  }
  assert.equal(deviceOf('NUL', 'linux'), undefined);
});
