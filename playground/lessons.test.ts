import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { parse } from 'yaml';
import { lessonFolders, readLesson } from './scripts/lessons.ts';
import { tasks } from './worker/tasks.ts';

for (const folder of lessonFolders()) {
  const { title, paragraphs, project } = readLesson(folder);
  test(`the lesson "${title}" is formatted, and gives go-jsonnet's output as JSON and as YAML`, () => {
    const expected = readFileSync(join(folder, 'expected.json'), 'utf8');
    assert.equal(tasks.evaluate(project).text, expected);
    const yaml = tasks.evaluate({ ...project, format: 'yaml' }).text;
    assert.notEqual(yaml, expected);
    assert.deepEqual(parse(yaml), JSON.parse(expected));
    for (const file of project.files.filter(({ name }) => name.endsWith('sonnet'))) {
      assert.equal(tasks.format(file).text, file.text);
    }
    assert.match(paragraphs.at(-1), /^Try /);
    for (const paragraph of paragraphs) assert.equal(paragraph.split('`').length % 2, 1, paragraph);
  });
}

test('the exercises that promise an error lead to it', () => {
  const lessons = lessonFolders().map(readLesson);
  for (const [id, before, after, message] of [
    ['syntax', '1889,', '1889', /Expected a comma/],
    ['references', 'self.stops[0]', 'self.stpos[0]', /Field does not exist: stpos/],
    ['arithmetic', 'minutes = 35', 'minutes = 0', /Division by zero/],
    ['computed-fields', 'name: name,', 'name: name, [self.name]: 1,', /self outside of an object/],
    ['errors', "'local', 4", "'local', 0", /needs a car/],
    ['errors', "'local', 4", "'local', 12", /Too long/],
    ['errors', "'local', 4", "'steam', 4", /Unknown kind of train: steam/],
  ]) {
    const project = structuredClone(lessons.find((lesson) => lesson.id === id).project);
    project.files[0].text = project.files[0].text.replace(before, after);
    assert.match(tasks.evaluate(project).problem.message, message);
  }
});
