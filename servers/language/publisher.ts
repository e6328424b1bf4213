// Keeps each open file's diagnostics up to date, a moment after the typing stops.

import { CancellationTokenSource, type Diagnostic } from 'vscode-languageserver/node';
import type { AnalysisThread, Snapshot } from './thread.ts';

const PAUSE_MS = 150;
/** The linter reads all that a file may ever import, which in a generated library is hundreds of files. */
const LEAST_LINT_TIMEOUT_MS = 30_000;

export interface Surroundings {
  readonly foreground: AnalysisThread;
  readonly background: AnalysisThread;
  snapshot(): Snapshot;
  publish(uri: string, diagnostics: Diagnostic[]): void;
  warn(line: string): void;
}

export class Publisher {
  private readonly surroundings: Surroundings;
  /** The files whose diagnostics are out of date, the most urgent last. */
  private readonly stale = new Set<string>();
  private round = new CancellationTokenSource();
  private timer: NodeJS.Timeout | undefined;

  constructor(surroundings: Surroundings) {
    this.surroundings = surroundings;
  }

  /** Says that a buffer has changed, or without one that anything may have. */
  update(uri?: string): void {
    const { settings, texts } = this.surroundings.snapshot();
    if (uri === undefined || settings.lint || settings.evalDiagnostics) {
      for (const other of texts.keys()) this.stale.add(other);
    }
    if (uri !== undefined) {
      this.stale.delete(uri);
      this.stale.add(uri);
    }
    this.round.cancel();
    this.round = new CancellationTokenSource();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.publishAll(), PAUSE_MS);
  }

  private async publishAll(): Promise<void> {
    const { token } = this.round;
    const snapshot = this.surroundings.snapshot();
    for (const uri of [...this.stale].reverse()) {
      const diagnostics = snapshot.texts.has(uri) ? await this.diagnose(uri, snapshot) : [];
      if (token.isCancellationRequested) return;
      this.stale.delete(uri);
      this.surroundings.publish(uri, diagnostics);
    }
  }

  /** The slow checks have a thread of their own, so that they never hold up a completion. */
  private async diagnose(uri: string, snapshot: Snapshot): Promise<Diagnostic[]> {
    const { foreground, background, warn } = this.surroundings;
    const { token } = this.round;
    const { settings, texts } = snapshot;
    const input = { textDocument: { uri } };
    const orNone = (diagnostics: Promise<Diagnostic[]>): Promise<Diagnostic[]> =>
      diagnostics.catch((error: Error) => {
        if (!token.isCancellationRequested) warn(`${uri}: ${error.message}`);
        return [];
      });
    const errors = await orNone(foreground.run('syntaxErrors', input, snapshot, token));
    if (errors.length > 0) return errors;
    const patient = {
      texts,
      settings: { ...settings, timeoutMs: Math.max(settings.timeoutMs, LEAST_LINT_TIMEOUT_MS) },
    };
    return [
      ...(settings.lint ? await orNone(background.run('lintWarnings', input, patient, token)) : []),
      ...(settings.evalDiagnostics ? await orNone(background.run('evaluationErrors', input, snapshot, token)) : []),
    ];
  }
}
