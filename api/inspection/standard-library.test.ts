import assert from 'node:assert/strict';
import { test } from 'node:test';
import { standardLibrary } from '../../stdlib-native/index.ts';
import { standardEntry, standardNames } from './standard-library.ts';

test('each member of std has a line and its defaults, and no line is of anything else', () => {
  const members = [...standardLibrary.names(), ...Object.keys(standardLibrary.constants), 'thisFile'];
  for (const name of members.filter((member) => !member.startsWith('$'))) {
    const entry = standardEntry(name);
    assert.ok(entry?.documentation, name);
    assert.doesNotMatch(JSON.stringify(entry.parameters), /undefined/, name);
  }
  assert.deepEqual(
    standardNames().filter((name) => !members.includes(name)),
    [],
  );
});
