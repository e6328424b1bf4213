// The life of the warm process: parallel calls, faults, signals, and what it leaves behind.

import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync } from 'node:fs';
import { test } from 'node:test';
import { commandPath } from '../commands/sandbox.ts';
import { Scripts } from './scripts.ts';

const ENDLESS = `-s 2000000000 -e 'std.foldl(function(a, i) std.foldl(function(b, j) b + j, std.range(1, 1e5), 0), std.range(1, 1e7), 0)'`;
const has = (program) => ({ skip: spawnSync('sh', ['-c', `command -v ${program}`]).status !== 0 });

test('the exit code passes through, and nothing is left on disk', (context) => {
  const scripts = new Scripts(context);
  const TMPDIR = scripts.box.path("$(touch x) it's");
  mkdirSync(TMPDIR);
  const script = 'jsonnet -e 1; ls -ld "$TMPDIR"/* | cut -c1-10; exit 7';
  assert.deepEqual(scripts.warm(script, [], { TMPDIR }), { status: 7, stdout: '1\ndrwx------\n', stderr: '' });
  assert.deepEqual([scripts.starts(), readdirSync(TMPDIR), readdirSync(scripts.box.folder).length], [0, [], 1]);
});

test('without a command it runs the shell, and flags after the command are its own', (context) => {
  const { box, environment } = new Scripts(context);
  assert.equal(
    box.run('bytesonnet', ['warm'], { input: 'jsonnet -e 1', env: { ...environment, SHELL: 'sh' } }).stdout,
    '1\n',
  );
  assert.equal(box.run('bytesonnet', ['warm', 'jsonnet', '-Se', '"--jobs"']).stdout, '--jobs\n');
  assert.equal(box.shell('bytesonnet warm sh -c "echo passed >&5" 5>&1').stdout, 'passed\n');
});

test('what cannot be started is said in a line', (context) => {
  const { box } = new Scripts(context);
  assert.deepEqual(box.run('bytesonnet', ['warm', 'absent']), {
    status: 127,
    stdout: '',
    stderr: 'ERROR: absent: command not found\n',
  });
  const { status, stderr } = box.run('bytesonnet', ['warm', 'true'], { env: { TMPDIR: 'absent' } });
  assert.deepEqual(
    [status, stderr],
    [1, 'ERROR: setting up in absent: no such file or directory. Set TMPDIR to another folder.\n'],
  );
});

for (const shell of ['dash', 'bash --posix']) {
  test(`the client is good for ${shell}`, has(shell.split(' ')[0]), (context) => {
    const scripts = new Scripts(context);
    const client = `${shell} "$(command -v jsonnet)"`;
    const script = `${client} -e 'std.trace("t", 1)'; echo 2 | ${client} -; ${client} -e 'error "e"' 2> /dev/null; echo $?; echo 3 | ${client} /dev/stdin`;
    assert.deepEqual(scripts.warm(script), { status: 0, stdout: '1\n2\n1\n3\n', stderr: 'TRACE: <cmdline>:1 t\n' });
    assert.equal(scripts.starts(), 1);
  });
}

test('an unchanged Makefile, in parallel and in several folders', has('make'), (context) => {
  const names = Array.from({ length: 24 }, (_, index) => `${index % 3}/${index}`);
  const scripts = new Scripts(context, {
    Makefile: `all: ${names.map((name) => `${name}.json`).join(' ')}\n%.json: %.jsonnet\n\tcd $(@D) && jsonnet -o $(@F) $(<F)\n`,
    ...Object.fromEntries([0, 1, 2].map((folder) => [`${folder}/library`, `${folder}`])),
    ...Object.fromEntries(names.map((name) => [`${name}.jsonnet`, `(import 'library') + '/${name.slice(2)}'`])),
  });
  assert.equal(scripts.warm('make -s -j8').status, 0);
  for (const name of names) assert.equal(scripts.box.read(`${name}.json`), `"${name}"\n`);
  assert.equal(scripts.starts(), 0);
});

test('an endless call holds up no other, and stops when its client is killed', (context) => {
  const scripts = new Scripts(context, { 'sub/main': '2' });
  // With both jobs taken for good, a later call could only run cold.
  const script = `for round in 1 2 3; do jsonnet ${ENDLESS} & sleep 0.3; jsonnet -e 1; (cd sub; jsonnet main); kill -9 $!; wait; done`;
  assert.equal(scripts.warm(script, ['--jobs', '2']).stdout, '1\n2\n'.repeat(3));
  assert.equal(scripts.starts(), 0);
});

test('when every job is stuck, a call runs cold', (context) => {
  const scripts = new Scripts(context);
  assert.equal(scripts.warm(`jsonnet ${ENDLESS} & sleep 0.5; jsonnet -e 1; kill $!`, ['--jobs', '1']).stdout, '1\n');
});

test('a greedy call moves out, and the others go on', (context) => {
  const scripts = new Scripts(context);
  const greedy = 'std.length(std.foldl(function(a, i) a + [{ x: i, y: [i, i] }], std.range(1, 8e5), []))';
  const NODE_OPTIONS = `${scripts.environment.NODE_OPTIONS} --max-old-space-size=100`;
  const { status, stdout } = scripts.warm(`jsonnet -e '${greedy}'; : > "$STARTS"; jsonnet -e 1`, [], { NODE_OPTIONS });
  assert.deepEqual([status, stdout, scripts.starts()], [0, '800000\n1\n', 0]);
});

test('when the warm process dies, calls run cold, the one under way too', (context) => {
  const scripts = new Scripts(context);
  const script =
    'kill -STOP $PPID; jsonnet -e 1 & sleep 0.3; kill -9 $PPID; wait; jsonnet -e 2; "$NODE" "$DIST/jsonnet.cjs" -e 3';
  assert.equal(scripts.warm(script, [], { TMPDIR: scripts.box.folder }).stdout, '1\n2\n3\n');
  assert.equal(scripts.starts(), 3);
});

test('a signal reaches the command, and its end is ours', async (context) => {
  const { box, environment: env } = new Scripts(context);
  const start = async (script) => {
    const words = [commandPath('bytesonnet'), 'warm', 'sh', '-c', script];
    // Detached, it has no terminal.
    const child = spawn(process.execPath, words, { env: { ...env, TMPDIR: box.folder }, detached: true });
    context.after(() => spawnSync('sh', ['-c', `kill -9 -${child.pid}`]));
    await once(child.stdout, 'data');
    return child;
  };
  const killed = await start(`echo; exec jsonnet ${ENDLESS}`);
  killed.kill('SIGTERM');
  assert.deepEqual(await once(killed, 'exit'), [null, 'SIGTERM']);

  // As Ctrl-C does, to the whole group.
  const interrupted = await start('trap "jsonnet -e 1 && exit 5" INT; echo; while :; do sleep 0.1; done');
  process.kill(-interrupted.pid, 'SIGINT');
  assert.deepEqual(await once(interrupted, 'exit'), [5, null]);
  assert.deepEqual(readdirSync(box.folder), []);
});
