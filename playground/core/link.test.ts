import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { test } from 'node:test';
import { deflateSync } from 'node:zlib';
import { LinkError, readLink, writeLink } from './link.ts';
import { blankProject } from './project.ts';

const lessons = [{ id: 'first', project: { ...blankProject(), lesson: 'first' } }];
const project = {
  files: [
    { name: 'main.jsonnet', text: "import 'lib/é.libsonnet' // 🚂 \ud800 \0" },
    { name: '__proto__', text: '' },
  ],
  variables: [{ kind: 'tla-code', name: 'a b', value: '{\n}' }],
  format: 'yaml',
};
const linkTo = (data) => `#project=${deflateSync(JSON.stringify(data)).toString('base64url')}`;
const refusal = (message) => (error) => error instanceof LinkError && message.test(error.message);

test('a project comes back from its link', async () => {
  const link = await writeLink(project, lessons);
  assert.match(link, /^#project=[\w-]+$/);
  assert.deepEqual(await readLink(link, lessons), project);
});

test('an untouched lesson has a short link, and reading it gives a copy', async () => {
  const copy = await readLink('', lessons);
  assert.equal(await writeLink(copy, lessons), '#lesson=first');
  copy.files[0].text = '1';
  assert.deepEqual(await readLink(await writeLink(copy, lessons), lessons), copy);
  assert.equal((await readLink('#lesson=first', lessons)).files[0].text, blankProject().files[0].text);
  await assert.rejects(readLink('#lesson=last', lessons), refusal(/does not exist/));
});

test('a link that is cut short or altered is refused', async () => {
  const link = await writeLink(project, lessons);
  for (let at = 1; at < link.length - 1; at += 3) {
    await assert.rejects(readLink(link.slice(0, at + 1), lessons), refusal(/damaged/));
    await assert.rejects(readLink(link.slice(0, at) + link.slice(at + 1), lessons), refusal(/damaged/));
  }
  await assert.rejects(readLink('#project=%%%', lessons), refusal(/damaged/));
});

test('a link to something other than a project is refused', async () => {
  const [file] = project.files;
  const faults = [
    { files: [] },
    { files: [null] },
    { files: [file, file] },
    { files: [{ name: '../up', text: '' }] },
    { files: [{ name: 'a', text: 1 }] },
    { variables: {} },
    { variables: [{ kind: 'constructor', name: 'a', value: '' }] },
    { format: 'xml' },
  ];
  for (const data of [null, 1, ...faults.map((fault) => ({ ...project, ...fault }))]) {
    await assert.rejects(readLink(linkTo(data), lessons), refusal(/damaged/));
  }
});

test('line ends are read as the editor reads them', async () => {
  const { files } = await readLink(linkTo({ ...project, files: [{ name: 'a', text: '1\r\n2\r3' }] }), lessons);
  assert.equal(files[0].text, '1\n2\n3');
});

test('too much text is refused, both ways', async () => {
  const holding = (text) => ({ ...project, files: [{ name: 'a', text }] });
  await assert.rejects(writeLink(holding(randomBytes(800_000).toString('base64')), lessons), refusal(/too large/));
  await assert.rejects(readLink(linkTo(holding(' '.repeat(17 * 2 ** 20))), lessons), refusal(/more text/));
});
