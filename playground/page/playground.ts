import { blankProject, type File, languageOf, type Project } from '../core/project.ts';
import type { Place, Problem } from '../worker/problem.ts';
import { Address } from './address.ts';
import { Background } from './background.ts';
import { BytecodePane } from './bytecode-pane.ts';
import { byId } from './dom.ts';
import { Editor } from './editor.ts';
import { askFileName, markTab, showTabs } from './file-tabs.ts';
import { showLesson } from './lesson-pane.ts';
import { toast, warn } from './notices.ts';
import { OutputPane } from './output-pane.ts';
import { Remembered } from './storage.ts';
import { showVariables } from './variables-pane.ts';

/** How long typing must pause before the output and the address follow. */
const PAUSE_MS = 150;

const AFTER_CRASH: Problem = {
  title: 'Not evaluated',
  message: 'The page ended during its last evaluation, perhaps for lack of memory. Edit the program to run it again.',
  hints: [],
  trace: [],
};

/** Owns the project, and keeps the panes and the address in step with it. */
export class Playground {
  private project: Project = blankProject();
  private file: File = this.project.files[0];
  private problem: Problem | undefined;
  private pause: number | undefined;

  private readonly address = new Address();
  private readonly evaluator = new Background('evaluate');
  private readonly formatter = new Background('format');
  /** A worker that runs out of memory takes the tab with it, and a reload must not do the same again. */
  private readonly running = new Remembered('sessionStorage', 'running');
  private hasCrashed = this.running.get() !== '';
  private readonly output = new OutputPane((place) => this.goTo(place));
  private readonly bytecode = new BytecodePane(() => this.file);
  private readonly editor = new Editor({
    onEdit: () => this.changed(),
    onCursor: (line) => this.bytecode.follow(line),
  });

  /** Opens what the address holds. A damaged link stays in the address bar until the first edit. */
  async openAddress(): Promise<void> {
    const { hasCrashed } = this;
    this.hasCrashed = false;
    this.halt();
    warn('');
    this.load((await this.address.read()) ?? blankProject());
    if (hasCrashed) this.output.show({ problem: AFTER_CRASH }, this.project.format);
    else await this.evaluate();
  }

  /** The visitor is leaving of their own accord, whatever may still be running. */
  leave(): void {
    this.running.set('');
  }

  setFormat(format: Project['format']): void {
    this.project.format = format;
    this.changed();
  }

  async addFile(): Promise<void> {
    const { files } = this.project;
    const name = await askFileName('New file', 'lib.libsonnet', this.namesBesides(null));
    if (name === null) return;
    files.push({ name, text: '' });
    this.open(files[files.length - 1]);
    this.editor.focus();
    this.changed();
  }

  async renameFile(): Promise<void> {
    const { file } = this;
    file.name = (await askFileName('Rename file', file.name, this.namesBesides(file))) ?? file.name;
    this.open(file);
    this.changed();
  }

  deleteFile(): void {
    const { project, file } = this;
    this.undoably(() => {
      const index = project.files.indexOf(file);
      project.files.splice(index, 1);
      this.open(project.files[index - 1]);
    });
    this.editor.focus();
    toast(`Deleted ${file.name}. The browser's Back button restores it.`);
  }

  async formatFile(): Promise<void> {
    const { file } = this;
    if (languageOf(file.name) !== 'jsonnet') return;
    const answer = await this.formatter.run(file);
    if (answer === null || file !== this.file) return;
    if (answer.problem) {
      this.editor.mark(answer.problem);
      toast(`Cannot format ${file.name}: ${answer.problem.message}`);
    } else if (answer.text === file.text) toast(`${file.name} is already formatted.`);
    else this.editor.reformat(answer.text);
  }

  async copyLink(): Promise<void> {
    const link = await this.address.write(this.project, 'replace');
    if (link !== null) await copy(link, 'link');
  }

  copyOutput(): Promise<void> {
    return copy(this.output.text, 'output');
  }

  /** Stops all work on the project as it stands. */
  private halt(): void {
    clearTimeout(this.pause);
    this.pause = undefined;
    this.evaluator.cancel();
    this.formatter.cancel();
  }

  private namesBesides(file: File | null): string[] {
    return this.project.files.filter((other) => other !== file).map(({ name }) => name);
  }

  /** Makes a change that discards text, and leaves the state before it in the browser's history. */
  private undoably(change: () => void): void {
    if (this.pause !== undefined) this.address.write(this.project, 'replace');
    this.halt();
    change();
    this.address.write(this.project, 'push');
    this.evaluate();
  }

  private load(project: Project): void {
    this.project = project;
    this.problem = undefined;
    this.output.clear();
    this.output.setBusy();
    byId<HTMLInputElement>(`as-${project.format}`).checked = true;
    showLesson(project.lesson, (other) => this.undoably(() => this.load({ ...other, format: project.format })));
    showVariables(project.variables, () => this.changed());
    this.open(project.files[0]);
  }

  private open(file: File): void {
    const { files } = this.project;
    this.file = file;
    showTabs(files, file, (other) => this.open(other));
    byId<HTMLButtonElement>('delete-file').disabled = file === files[0];
    byId<HTMLButtonElement>('format').disabled = languageOf(file.name) !== 'jsonnet';
    this.editor.open(file);
    this.markProblem();
    this.bytecode.follow(0);
    this.bytecode.show(file);
  }

  private goTo(place: Place): void {
    const file = this.project.files.find(({ name }) => name === place.file);
    if (file === undefined) return;
    this.open(file);
    this.editor.select(place);
  }

  private changed(): void {
    this.halt();
    this.output.setBusy();
    this.pause = window.setTimeout(async () => {
      this.pause = undefined;
      this.bytecode.show(this.file);
      // The address comes first, so that the text outlives an evaluation that ends the tab.
      await this.address.write(this.project, 'replace');
      if (this.pause === undefined) await this.evaluate();
    }, PAUSE_MS);
  }

  private async evaluate(): Promise<void> {
    this.output.setBusy();
    this.running.set('yes');
    const answer = await this.evaluator.run(this.project);
    if (answer === null) return;
    this.running.set('');
    this.problem = answer.problem;
    this.output.show(answer, this.project.format);
    this.markProblem();
  }

  private markProblem(): void {
    this.editor.mark(this.problem);
    markTab(this.problem?.trace.find(({ place }) => place !== null)?.place?.file);
  }
}

async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast(`Copied the ${what}.`);
  } catch {
    toast(`The browser did not allow the ${what} to be copied.`);
  }
}
