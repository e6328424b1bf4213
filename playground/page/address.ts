import { LinkError, readLink, writeLink } from '../core/link.ts';
import type { Project } from '../core/project.ts';
import { warn } from './notices.ts';

/** Keeps the project in the address bar, and the projects before it in the browser's history. */
export class Address {
  /** Compression is asynchronous, and the history must change in the order of the calls. */
  private queue: Promise<unknown> = Promise.resolve();

  /** Null, with a warning, if the link is no good. */
  async read(): Promise<Project | null> {
    return this.inTurn(() => readLink(location.hash, LESSONS));
  }

  /** `push` leaves the address as it was for the Back button. Null, with a warning, if the project does not fit. */
  write(project: Project, how: 'push' | 'replace'): Promise<string | null> {
    const copy = structuredClone(project);
    return this.inTurn(async () => {
      history[`${how}State`](null, '', await writeLink(copy, LESSONS));
      warn('');
      return location.href;
    });
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result | null> {
    const result = this.queue.then(work).catch((error: Error) => {
      warn(error instanceof LinkError ? error.message : `The address could not be updated: ${error.message}`);
      return null;
    });
    this.queue = result;
    return result;
  }
}
