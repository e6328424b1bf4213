// Moving about a tree. Nothing here recurses, since a chain of locals or operands makes a tree as deep as it is long.

import type { Node, Part } from './nodes.ts';

/** Appends the parts that stand directly in `part`, in source order. */
export function pushChildren(part: Part, list: Part[]): void {
  switch (part.kind) {
    case 'LiteralString':
    case 'Var':
      return;
    case 'ObjectField':
      if (typeof part.key !== 'string') list.push(part.key);
      list.push(part.value);
      return;
    case 'Index':
      list.push(part.target);
      if (typeof part.index !== 'string') list.push(part.index);
      return;
    case 'Apply':
      list.push(part.target);
      pushAll(part.positional, list);
      pushAll(part.named, list);
      return;
    case 'Object':
      pushAll(part.members, list);
      return;
    case 'Array':
      pushAll(part.elements, list);
      return;
    case 'Binary':
    case 'ApplyBrace':
      list.push(part.left, part.right);
      return;
    case 'LocalBind':
    case 'NamedArgument':
      list.push(part.value);
      return;
    case 'Parameter':
      if (part.default) list.push(part.default);
      return;
    default:
      for (const child of rareChildren(part)) if (child) list.push(child);
  }
}

function pushAll(parts: readonly Part[], list: Part[]): void {
  for (let index = 0; index < parts.length; index++) list.push(parts[index]);
}

function rareChildren(part: Part): (Part | null)[] {
  switch (part.kind) {
    case 'Function':
      return [...part.parameters, part.body];
    case 'Local':
      return [...part.binds, part.body];
    case 'Conditional':
      return [part.condition, part.consequent, part.alternative];
    case 'Parens':
      return [part.inner];
    case 'Import':
    case 'ImportStr':
    case 'ImportBin':
      return [part.file];
    case 'ArrayComp':
      return [part.body, ...part.clauses];
    case 'ObjectComp':
      return [...part.members, ...part.clauses];
    case 'DesugaredObject':
      return [...part.locals, ...part.asserts, ...part.fields];
    case 'ForSpec':
      return [part.array];
    case 'IfSpec':
      return [part.condition];
    case 'Assert':
      return [part.condition, part.message, part.rest];
    case 'ObjectAssert':
      return [part.condition, part.message];
    case 'Error':
      return [part.message];
    case 'Unary':
      return [part.operand];
    case 'Slice':
      return [part.target, part.from, part.to, part.step];
    case 'InSuper':
    case 'SuperIndex':
      return typeof part.index === 'string' ? [] : [part.index];
    default:
      return [];
  }
}

/** Every part of a tree, each before those inside it. */
export function allParts(root: Part): Part[] {
  const parts = [root];
  for (let index = 0; index < parts.length; index++) pushChildren(parts[index], parts);
  return parts;
}

/** The expression that `node` begins with, or null if it begins with a token of its own. */
export function leftOf<Tree extends Node>(node: Tree): Tree | null;
export function leftOf(node: Node): Node | null {
  switch (node.kind) {
    case 'Index':
    case 'Apply':
    case 'Slice':
      return node.target;
    case 'Binary':
    case 'ApplyBrace':
      return node.left;
    case 'InSuper':
      return node.index;
    default:
      return null;
  }
}

export function leftmost<Tree extends Node>(root: Tree): Tree {
  let node = root;
  for (let left = leftOf(node); left !== null; left = leftOf(node)) node = left;
  return node;
}

/** `parent` is null for the root. */
export type Visit = (part: Part, parent: Part | null) => unknown;

export interface Visitor {
  /** Called before a part's children, which are skipped if it returns `false`. It may replace them. */
  enter?: Visit;
  /** Called after them. */
  leave?: Visit;
}

/** Visits every part of a tree, depth first and in source order. A function stands for `{ enter }`. */
export function walk(root: Part, visitor: Visit | Visitor): void {
  const { enter, leave }: Visitor = typeof visitor === 'function' ? { enter: visitor } : visitor;
  // A null stands where the innermost open part ends.
  const waiting: (Part | null)[] = [root];
  const open: Part[] = [];
  for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
    if (part === null) {
      const finished = open.pop() as Part;
      leave?.(finished, open.at(-1) ?? null);
      continue;
    }
    const children: Part[] = [];
    if (enter?.(part, open.at(-1) ?? null) !== false) pushChildren(part, children);
    open.push(part);
    waiting.push(null);
    for (let index = children.length - 1; index >= 0; index--) waiting.push(children[index]);
  }
}
