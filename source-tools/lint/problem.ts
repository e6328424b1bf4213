import type { Span } from '../../compiler/ast/nodes.ts';

export type FindingKind = 'static-error' | 'import' | 'unused-variable' | 'call' | 'index' | 'operand' | 'endless-loop';

/** What a check has found in the file that it was given. */
export interface Problem {
  readonly kind: FindingKind;
  readonly message: string;
  readonly span: Span;
}
