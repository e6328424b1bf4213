import assert from 'node:assert/strict';
import { test } from 'node:test';
import { VM } from '../../api/index.ts';

function suggestionFor(program, vm = new VM()) {
  try {
    vm.evaluateSnippet(program);
  } catch (error) {
    return error.details.suggestion;
  }
  assert.fail(`${program} did not fail`);
}

test('an unknown named argument is matched against the parameters', () => {
  assert.equal(suggestionFor('local f(name="a", replicas=1) = 0; f(replica=2)'), 'replicas');
  assert.equal(suggestionFor('std.sort([], keyf=std.id)'), 'keyF');
  assert.equal(suggestionFor('local f(replicas=1) = 0; f(zone=2)'), undefined);
});

test('a missing key of a template is matched against the fields', () => {
  assert.equal(suggestionFor("'%(jobb)s' % { job:: 1, zone: 2 }"), 'job');
});
