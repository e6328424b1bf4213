// One question to `explain`: the value at a path is evaluated as usual, and then followed back to where it is written.

import { Source } from '../../compiler/source.ts';
import { index } from '../../vm/machine/operators.ts';
import { shapeOf } from '../../vm/objects/arrange.ts';
import { Inquiry } from '../../vm/provenance/inquiry.ts';
import { Member } from '../../vm/provenance/members.ts';
import { Tracer } from '../../vm/provenance/origins.ts';
import { hiderOf, removalOf } from '../../vm/provenance/removals.ts';
import type { Term } from '../../vm/provenance/term.ts';
import type { Session } from '../../vm/session/session.ts';
import type { Variables } from '../../vm/session/variables.ts';
import { Failure, fail } from '../../vm/values/failure.ts';
import { describePath, type Path, parsePath } from '../../vm/values/paths.ts';
import { Closure, JsonnetObject, List, typeName, type Value } from '../../vm/values/values.ts';
import type { EvaluateOptions, JsonValue, VMOptions } from '../options.ts';
import { documentsOf, type Outcome } from '../results.ts';
import type { Explanation } from './explanation.ts';
import { Publisher } from './publisher.ts';
import { sourcesOf } from './sources.ts';

const loadOutline = (): typeof import('./outline.ts') => require('./outline.ts');

export interface Question {
  /** A file, or code and what to call it. */
  readonly input: string | { readonly name: string; readonly text: string };
  readonly path: string | Path;
  readonly dialect: EvaluateOptions['dialect'];
  /** Also write the value as the command would. */
  readonly wantsText?: boolean;
}

export interface Answer {
  readonly explanation: Explanation;
  readonly text: string | undefined;
}

export function answerTo(
  { input, path: written, dialect = 'jsonnet', wantsText }: Question,
  session: Session,
  topLevelArguments: Variables,
  options: VMOptions,
): Outcome<Answer> {
  const path = checkedPath(written);
  let answer: Answer;

  const explain = (inquiry: Inquiry, result: Value): Answer => {
    const source =
      typeof input === 'string' ? session.imports.loadEntry(input).source() : new Source(input.name, input.text, '');
    const root = inquiry.program(source, dialect, topLevelArguments, result);
    const publisher = new Publisher(source, inquiry.variableSources);
    const members: Member[] = [];
    let term = root;
    for (const [depth, key] of path.entries()) {
      const container = term.value();
      if (typeof key === 'string' && container instanceof JsonnetObject && !shapeOf(container).has(key, true)) {
        const removal = inquiry.run(() => removalOf(inquiry, root, members, key));
        const reached = describePath(path.slice(0, depth + 1));
        if (removal !== null) return { explanation: { path: reached, ...publisher.removal(removal) }, text: undefined };
      }
      term = memberOf(term, path, depth);
      members.push(term as Member);
    }

    const value = documentOf(term.value(), options, 'value') as JsonValue | undefined;
    const text = wantsText ? (documentOf(term.value(), options, 'text') as string | undefined) : undefined;
    const tracer = new Tracer(inquiry);
    const origin = publisher.origin(inquiry.run(() => tracer.originOf(term)));
    const overridden = inquiry.run(() => tracer.overridden(members.slice(0, -1).reverse()));
    const hider = inquiry.run(() => hiderOf(inquiry, members));
    const explanation: Explanation = {
      path: describePath(path),
      ...(value === undefined ? {} : { value }),
      sources: sourcesOf(origin, value),
      origin,
      overridden: overridden.map((step) => publisher.step(step)),
      ...(hider === null ? {} : { hiddenBy: publisher.step(hider) }),
    };
    return { explanation, text };
  };

  return {
    consumer: (result) => () => {
      const inquiry = new Inquiry(session, (text) => loadOutline().outlineOf(text));
      try {
        answer = explain(inquiry, result);
      } finally {
        inquiry.close();
      }
    },
    result: () => answer,
  };
}

function checkedPath(path: string | Path): Path {
  const keys = typeof path === 'string' ? parsePath(path) : path;
  if (Array.isArray(keys) && keys.every((key) => typeof key === 'string' || Number.isInteger(key))) return keys;
  throw new TypeError(`${String(path)} is not a path such as spec.containers[0].labels["a.b/c"]`);
}

/** Evaluates it, and nothing beside it. */
function memberOf(container: Term, path: Path, depth: number): Member {
  const key = path[depth];
  const outer = container.value();
  try {
    if (!(outer instanceof (typeof key === 'string' ? JsonnetObject : List))) {
      const where = depth === 0 ? "The program's value" : describePath(path.slice(0, depth));
      fail(`${where} is of type ${typeName(outer)}, and has no ${describePath([key])}.`);
    }
    return new Member(container, key, index(outer, key));
  } catch (thrown) {
    if (thrown instanceof Failure)
      for (const member of path.slice(0, depth + 1).reverse()) thrown.trace.push({ member });
    throw thrown;
  }
}

function documentOf(value: Value, options: VMOptions, as: 'text' | 'value'): unknown {
  if (value instanceof Closure) return undefined;
  const document = documentsOf({ ...options, trailingNewline: false }, { as });
  document.consumer(value)();
  return document.result();
}
