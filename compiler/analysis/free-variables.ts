import type { Node, Part } from '../syntax/ast.ts';
import { pushChildren } from '../syntax/children.ts';
import { copyTree } from '../syntax/copy-tree.ts';

/** Names come into scope, or leave it. */
interface ScopeChange {
  readonly kind: 'Scope';
  readonly names: readonly string[];
  readonly by: 1 | -1;
}

type Step = Part | ScopeChange;

/** The variables that an expression uses and does not bind, `std` among them, in order of name. */
export function freeVariables(node: Node): string[] {
  const free = new Set<string>();
  const bindings = new Map<string, number>();
  const waiting: Step[] = [copyTree(node, false)];
  for (let step = waiting.pop(); step !== undefined; step = waiting.pop()) {
    if (step.kind === 'Scope') {
      for (const name of step.names) bindings.set(name, (bindings.get(name) ?? 0) + step.by);
    } else if (step.kind !== 'Var') {
      for (const next of stepsOf(step).reverse()) waiting.push(next);
    } else if (step.name !== '$std' && !bindings.get(step.name)) free.add(step.name);
  }
  return [...free].sort();
}

function within(declarations: readonly Part[], steps: readonly Step[]): Step[] {
  const names = declarations.flatMap((part) => ('name' in part ? part.name : []));
  return [{ kind: 'Scope', names, by: 1 }, ...steps, { kind: 'Scope', names, by: -1 }];
}

function stepsOf(part: Part): Step[] {
  const children: Part[] = [];
  pushChildren(part, children);
  switch (part.kind) {
    case 'Local':
      return within(part.binds, children);
    case 'Function':
      return within(part.parameters, children);
    case 'Object':
      return objectSteps(part.members, []);
    case 'DesugaredObject':
      return objectSteps([...part.locals, ...part.fields], part.asserts);
    case 'ArrayComp':
    case 'ObjectComp': {
      const steps = part.clauses.flatMap((clause): Step[] =>
        clause.kind === 'IfSpec' ? [clause] : [clause, { kind: 'Scope', names: [clause.name], by: 1 }],
      );
      const names = part.clauses.flatMap((clause) => (clause.kind === 'ForSpec' ? clause.name : []));
      const body = part.kind === 'ArrayComp' ? [part.body] : objectSteps(part.members, []);
      return [...steps, ...body, { kind: 'Scope', names, by: -1 }];
    }
    default:
      return children;
  }
}

/** A computed key does not see the object's locals. */
function objectSteps(members: readonly Part[], asserts: readonly Node[]): Step[] {
  const keys = members.flatMap((member) =>
    member.kind === 'ObjectField' && typeof member.key !== 'string' ? member.key : [],
  );
  const values = members.map((member) => (member.kind === 'ObjectField' ? member.value : member));
  return [...keys, ...within(members, [...values, ...asserts])];
}
