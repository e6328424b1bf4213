import type { Diagnostic, DiagnosticRelatedInformation } from 'vscode-languageserver';
import { RuntimeError, type StackFrame } from '../../../api/errors.ts';
import { lintFindings, spanOfLocation, staticFinding } from '../../../api/inspection/index.ts';
import type { Finding } from '../../../api/lint.ts';
import { type Context, Interruption } from '../context.ts';
import type { Document } from '../documents.ts';
import { readText } from '../project.ts';

/** The protocol's numbers. */
const ERROR = 1;
const WARNING = 2;
const UNNECESSARY = 1;

const MOST_FRAMES = 10;
const START = { start: 0, end: 0 };

export function syntaxErrors(document: Document): Diagnostic[] {
  const finding = staticFinding(document.path, document.text);
  return finding === null ? [] : [{ ...diagnosticOf(document, finding), severity: ERROR, source: 'jsonnet' }];
}

export function lintWarnings(context: Context, document: Document): Diagnostic[] {
  const findings = context.evaluate(document.path, (vm) => lintFindings(vm, document.path, document.text));
  return findings.map((finding) => ({
    ...diagnosticOf(document, finding),
    severity: WARNING,
    source: 'jsonnet-lint',
    code: finding.kind,
    tags: finding.kind === 'unused-variable' ? [UNNECESSARY] : undefined,
  }));
}

function diagnosticOf(document: Document, { location, message }: Finding): Diagnostic {
  return { range: document.range(spanOfLocation(document.text, location)), message };
}

/** A library is not evaluated: on its own it may well lack fields, or hold functions. */
export function evaluationErrors(context: Context, document: Document): Diagnostic[] {
  if (document.path.endsWith('.libsonnet')) return [];
  const source = 'jsonnet evaluation';
  try {
    context.evaluate(document.path, (vm) => vm.evaluateFile(document.path, { chunked: true }));
    return [];
  } catch (error) {
    if (error instanceof Interruption)
      return [{ range: document.range(START), message: error.message, severity: WARNING, source }];
    if (!(error instanceof RuntimeError)) throw error;
    const { frames, message, details } = error;
    // The editor has no top-level arguments to give.
    if (message.startsWith('Missing argument') && frames.every(({ location }) => location === null)) return [];
    const own = frames.findIndex(
      ({ location }) => location !== null && context.documents.at(location.file) === document,
    );
    const inner = frames.slice(0, own < 0 ? MOST_FRAMES : Math.min(own, MOST_FRAMES));
    const place = frames[own]?.location;
    return [
      {
        range: document.range(place ? spanOfLocation(document.text, place) : START),
        message: details.suggestion === undefined ? message : `${message}. Did you mean ${details.suggestion}?`,
        severity: ERROR,
        source,
        relatedInformation: inner.flatMap((frame) => related(context, frame)),
      },
    ];
  }
}

function related(context: Context, { name, location }: StackFrame): DiagnosticRelatedInformation[] {
  if (location === null) return [];
  const text = context.documents.at(location.file)?.text ?? readText(location.file);
  if (text === null) return [];
  const [place] = context.documents.locations([{ path: location.file, text, span: spanOfLocation(text, location) }]);
  return [{ message: name, location: place }];
}
