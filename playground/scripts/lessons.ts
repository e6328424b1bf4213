// A lesson is a folder `NN-name`. It holds `lesson.md` (a heading and paragraphs), `expected.json` (go-jsonnet's output),
// perhaps `variables.json`, and the files to edit, of which `main.jsonnet` is evaluated.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { asProject, type Lesson } from '../core/project.ts';

const ENTRY = 'main.jsonnet';

export function lessonFolders(): string[] {
  const root = join(__dirname, '../lessons');
  return visibleNames(root).map((name) => join(root, name));
}

export function readLesson(folder: string): Lesson {
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8');
  const id = folder.replace(/^.*[\\/]\d+-/, '');
  const names = visibleNames(folder);
  const others = names.filter((name) => ![ENTRY, 'lesson.md', 'expected.json', 'variables.json'].includes(name));
  const project = asProject({
    files: [ENTRY, ...others].map((name) => ({ name, text: read(name) })),
    variables: names.includes('variables.json') ? JSON.parse(read('variables.json')) : [],
    format: 'json',
    lesson: id,
  });
  if (project === null) throw new Error(`${folder}/variables.json must list objects with a kind, a name and a value.`);
  const blocks = read('lesson.md').split(/\n\s*\n/);
  const [heading, ...paragraphs] = blocks.map((block) => block.trim().replace(/\s+/g, ' '));
  return { id, title: heading.replace('# ', ''), paragraphs, project };
}

function visibleNames(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => !name.startsWith('.'))
    .sort();
}
