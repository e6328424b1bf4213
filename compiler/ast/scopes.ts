// What an expression uses and does not bind. The resolver notices only that something is unbound, and leaves it to this
// slower walk to find what go-jsonnet would report first.

import { nearestName } from '../spelling.ts';
import { type StaticError, staticError } from '../static-error.ts';
import type { Tree } from '../syntax/tree.ts';
import { pushChildren } from './children.ts';
import { expand } from './expand.ts';
import { fieldInReach } from './field-in-reach.ts';
import type { Clause, Node, Part } from './nodes.ts';

/** Names come into scope, or leave it. */
interface ScopeChange {
  readonly kind: 'Scope';
  readonly names: readonly string[];
  readonly by: 1 | -1;
}

type Step = Part | ScopeChange;

export interface FreeUse {
  readonly part: Part;
  /** A variable's, or a keyword. */
  readonly name: string;
  /** What is in scope there, outermost first. Good until the next use. */
  readonly known: readonly string[];
}

/** Every object declares this name. */
const SELF = 'self';
const KEYWORDS: Partial<Record<Part['kind'], string>> = {
  Self: SELF,
  Dollar: '$',
  SuperIndex: 'super',
  InSuper: 'super',
};

/** In go-jsonnet's order. */
export function* freeUses(root: Node): Generator<FreeUse> {
  const known: string[] = [];
  const counts = new Map<string, number>();
  const waiting: Step[] = [root];
  for (let step = waiting.pop(); step !== undefined; step = waiting.pop()) {
    if (step.kind === 'Scope') {
      for (const name of step.names) {
        counts.set(name, (counts.get(name) ?? 0) + step.by);
        if (step.by > 0) known.push(name);
        else known.pop();
      }
      continue;
    }
    const name = step.kind === 'Var' ? step.name : KEYWORDS[step.kind];
    const isFree = name !== undefined && name !== '$std' && !counts.get(step.kind === 'Var' ? name : SELF);
    if (isFree) yield { part: step, name, known };
    for (const next of stepsOf(step).reverse()) waiting.push(next);
  }
}

/** Of a tree that has one. */
export function firstScopeError(tree: Tree): StaticError {
  let first: StaticError | undefined;
  const { root } = expand(tree);
  for (const { part, name, known } of freeUses(root)) {
    const errorOf = (reason: string): StaticError => staticError(tree.source, part.start, part.end, reason);
    // go-jsonnet finds this while desugaring, ahead of every other error of this stage.
    if (part.kind === 'Dollar') return errorOf('No top-level object found.');
    if (first !== undefined || name === 'std') continue;
    if (part.kind !== 'Var') first = errorOf(`Can't use ${name} outside of an object.`);
    else {
      first = errorOf(`Unknown variable: ${name}`);
      const variables = known.filter((other) => other !== SELF).reverse();
      first.suggestion =
        fieldInReach(root, part, name) ?? nearestName(name, variables.concat('std', SELF, 'true', 'false', 'null'));
    }
  }
  return first as StaticError;
}

const namesOf = (parts: readonly Part[]): string[] => parts.flatMap((part) => ('name' in part ? part.name : []));

function within(names: readonly string[], steps: readonly Step[]): Step[] {
  return [{ kind: 'Scope', names, by: 1 }, ...steps, { kind: 'Scope', names, by: -1 }];
}

function stepsOf(part: Part): Step[] {
  const children: Part[] = [];
  pushChildren(part, children);
  switch (part.kind) {
    case 'Local':
      return within(namesOf(part.binds), children);
    case 'Function':
      return within(namesOf(part.parameters), children);
    case 'Object':
    case 'DesugaredObject':
      return objectSteps(children);
    case 'ArrayComp':
      return comprehensionSteps(part.clauses, [part.body]);
    case 'ObjectComp':
      return comprehensionSteps(part.clauses, objectSteps(part.members));
    default:
      return children;
  }
}

/** Locals, fields, assertions, and last the computed keys, which stand outside the object. */
function objectSteps(members: readonly Part[]): Step[] {
  const locals = members.filter(({ kind }) => kind === 'LocalBind');
  const fields = members.filter((member) => member.kind === 'ObjectField');
  const assertions = members.filter(({ kind }) => kind !== 'LocalBind' && kind !== 'ObjectField');
  const keys = fields.flatMap(({ key }) => (typeof key === 'string' ? [] : key));
  return [
    ...within([SELF, ...namesOf(locals)], [...locals, ...fields.map(({ value }) => value), ...assertions]),
    ...keys,
  ];
}

/** Outwards from the body, which sees every loop variable. */
function comprehensionSteps(clauses: readonly Clause[], body: readonly Step[]): Step[] {
  const outwards = clauses.flatMap((clause): Step[] => [clause, { kind: 'Scope', names: namesOf([clause]), by: -1 }]);
  return [{ kind: 'Scope', names: namesOf(clauses), by: 1 }, ...body, ...outwards.reverse()];
}
