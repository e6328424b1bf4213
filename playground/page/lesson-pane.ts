import { blankProject, type Project } from '../core/project.ts';
import { byId, element } from './dom.ts';

/** Shows the text of a lesson, or none, and the ways to the others. */
export function showLesson(id: string | undefined, start: (project: Project) => void): void {
  const index = LESSONS.findIndex((lesson) => lesson.id === id);
  const startAt = (other: number): void => start(other < 0 ? blankProject() : structuredClone(LESSONS[other].project));

  const picker = byId<HTMLSelectElement>('lesson-picker');
  if (picker.length === 0) {
    picker.append(new Option('No lesson'), ...LESSONS.map(({ title }, at) => new Option(`${at + 1}. ${title}`)));
  }
  picker.selectedIndex = index + 1;
  picker.onchange = () => startAt(picker.selectedIndex - 1);

  byId('lesson').hidden = index < 0;
  if (index < 0) return;
  const { title, paragraphs } = LESSONS[index];
  byId('lesson-number').textContent = `Lesson ${index + 1} of ${LESSONS.length}`;
  byId('lesson-title').textContent = title;
  byId('lesson-text').replaceChildren(...paragraphs.map(paragraphOf));
  byId('lesson-text').scrollTop = 0;
  for (const [name, other] of Object.entries({ previous: index - 1, reset: index, next: index + 1 })) {
    const button = byId<HTMLButtonElement>(name);
    button.disabled = !(other in LESSONS);
    button.onclick = () => startAt(other);
  }
}

function paragraphOf(text: string): HTMLElement {
  const parts = text.split('`').map((part, index) => (index % 2 === 0 ? part : element('code', {}, part)));
  return element('p', { className: text.startsWith('Try') ? 'exercise' : '' }, ...parts);
}
