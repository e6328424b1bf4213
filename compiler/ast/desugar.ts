// Removes sugar for tools, one node at a time. A result shares its parts with the original. Evaluation has no need of
// this: the emitter writes code for sugar directly.

import type * as ast from './nodes.ts';

export type Sugar = ast.ApplyBrace | ast.Assert | ast.ObjectLiteral | ast.Parens | ast.Slice;

/** What is left when no sugar remains. Comprehensions stay, since they compile to loops. */
export type CoreNode = Exclude<ast.Node, Sugar>;

/** Rewrites the top of a tree, not its parts. */
export function desugarNode(root: ast.Node): CoreNode {
  let node = root;
  while (node.kind === 'Parens') node = node.inner;
  switch (node.kind) {
    case 'Object':
      return desugarObject(node);
    case 'ApplyBrace':
      return { kind: 'Binary', start: node.start, end: node.end, operator: '+', left: node.left, right: node.right };
    case 'Assert':
      return guard(node, node.rest, 'Assertion failed');
    case 'Slice': {
      const absent: ast.Node = { kind: 'LiteralNull', start: node.start, end: node.end };
      return callStd(node, 'slice', [node.target, node.from ?? absent, node.to ?? absent, node.step ?? absent]);
    }
    default:
      return node;
  }
}

const NONE: never[] = [];

function isField(member: ast.Member): member is ast.ObjectField {
  return member.kind === 'ObjectField';
}

export function desugarObject(node: ast.ObjectLiteral | ast.ObjectComp): ast.DesugaredObject {
  const { start, end, members } = node;
  if (members.every(isField)) {
    return { kind: 'DesugaredObject', start, end, fields: members, locals: NONE, asserts: NONE };
  }
  const object: ast.DesugaredObject = { kind: 'DesugaredObject', start, end, fields: [], locals: [], asserts: [] };
  for (let index = 0; index < members.length; index++) {
    const member = members[index];
    if (member.kind === 'ObjectField') object.fields.push(member);
    else if (member.kind === 'LocalBind') object.locals.push(member);
    else
      object.asserts.push(
        guard(member, { kind: 'LiteralBoolean', start, end, value: true }, 'Object assertion failed.'),
      );
  }
  return object;
}

/** `$std` is the standard library under a name that no program can shadow. */
export function callStd({ start, end }: ast.Span, name: string, positional: ast.Node[]): ast.Apply {
  const std: ast.Var = { kind: 'Var', start, end, name: '$std' };
  const target: ast.Index = { kind: 'Index', start, end, target: std, index: name };
  return { kind: 'Apply', start, end, target, positional, named: [], tailStrict: false };
}

function guard(assertion: ast.Assert | ast.ObjectAssert, consequent: ast.Node, fallback: string): ast.Conditional {
  const { start, end, condition } = assertion;
  const message = assertion.message ?? { kind: 'LiteralString', start, end, value: fallback, style: 'double' };
  return {
    kind: 'Conditional',
    start,
    end,
    condition,
    consequent,
    alternative: { kind: 'Error', start, end, message },
  };
}
