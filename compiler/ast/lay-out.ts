// Makes any sound tree printable: what has no syntax is spelt out, and layout that an edit has outdated is renewed.

import { Source } from '../source.ts';
import { StaticError } from '../static-error.ts';
import { allParts } from './children.ts';
import { copyTree } from './copy-tree.ts';
import { parseToObjects } from './expand.ts';
import type { Fodder } from './fodder.ts';
import { argumentsOf, become, type File, firstFodder, type Node, type Of, type Part } from './laid-out.ts';
import { isIdentifier, quoted } from './literals.ts';
import type * as ast from './nodes.ts';
import { addParentheses } from './parentheses.ts';

/** Leaves `tree` as it is. */
export function layOut(tree: ast.Node): File {
  const root = copyTree(tree, true);
  const parts = allParts(root);
  for (const part of parts) if (part.kind === 'DesugaredObject') become(part, objectLiteral(part));
  for (const part of (parts as Part[]).toReversed()) {
    renew(part);
    addParentheses(part);
  }
  const finalFodder = parts.find(({ document }) => document)?.document?.finalFodder ?? [];
  return { root: withStd(root as Node, parts), finalFodder };
}

function objectLiteral({ start, end, locals, asserts, fields }: ast.DesugaredObject): ast.ObjectLiteral {
  const assertions = asserts.map((condition): ast.ObjectAssert => {
    return { kind: 'ObjectAssert', start, end, condition, message: null, fodder: { keyword: [], colon: [] } };
  });
  const members = [...locals, ...assertions, ...fields];
  return { kind: 'Object', start, end, members, fodder: { open: [], commas: [], close: [] } };
}

function renew(part: Part): void {
  switch (part.kind) {
    case 'LiteralString':
      if (!spells(part.text, part)) respell(part);
      break;
    case 'Import':
    case 'ImportStr':
    case 'ImportBin':
      if (part.file.style === 'block') part.file = stringLiteral(part.file.value, part.file.fodder.token);
      break;
    case 'Index':
    case 'SuperIndex':
      if (typeof part.index === 'string' && !isIdentifier(part.index)) part.index = stringLiteral(part.index, []);
      break;
    case 'ObjectField':
      if (typeof part.key === 'string' && (part.computed || !isIdentifier(part.key))) {
        part.key = stringLiteral(part.key, part.computed ? [] : part.fodder.open.splice(0));
      }
      if (part.plusSuper) part.method = false;
      break;
    case 'Apply':
      fitCommas(part.fodder.commas, argumentsOf(part).length);
      break;
    case 'Array':
      fitCommas(part.fodder.commas, part.elements.length);
      break;
    case 'ArrayComp':
      fitCommas(part.fodder.commas, 1);
      break;
    case 'Object':
    case 'ObjectComp':
      fitCommas(part.fodder.commas, part.members.length);
      break;
    case 'Function':
      fitCommas(part.fodder.commas, part.parameters.length);
      break;
    case 'Local':
      fitCommas(part.fodder.commas, part.binds.length);
      part.fodder.commas.length = part.binds.length - 1;
  }
}

function fitCommas(commas: Fodder[], items: number): void {
  while (commas.length < items - 1) commas.push([]);
  commas.length = Math.min(commas.length, items);
}

function stringLiteral(value: string, token: Fodder): Of<'LiteralString'> {
  return {
    kind: 'LiteralString',
    start: 0,
    end: 0,
    value,
    style: 'single',
    text: quoted(value, "'"),
    fodder: { token },
  };
}

function spells(text: string, { value, style }: ast.LiteralString): boolean {
  if (text === '') return false;
  try {
    const root = parseToObjects(new Source('', text, ''));
    const isWhole = root.start === 0 && root.end === text.length;
    return isWhole && root.kind === 'LiteralString' && root.value === value && root.style === style;
  } catch (error) {
    if (error instanceof StaticError) return false;
    throw error;
  }
}

function respell(literal: Of<'LiteralString'>): void {
  const { value, style } = literal;
  const quote = style.endsWith('double') ? '"' : "'";
  if (style === 'single' || style === 'double') literal.text = quoted(value, quote);
  else if (style !== 'block') literal.text = `@${quote}${value.replaceAll(quote, quote + quote)}${quote}`;
  else {
    const lines = value.replace(/[^\n]+/g, '  $&');
    literal.text = value.endsWith('\n') ? `|||\n${lines}|||` : `|||-\n${lines}\n|||`;
    // Not every string can be a text block: it may begin with a space, say.
    if (!spells(literal.text, literal)) become(literal, stringLiteral(value, literal.fodder.token));
  }
}

/** `$std` is written `std`, or, where the program has a `std` of its own, by a name that is bound at the top. */
function withStd(root: Node, parts: readonly ast.Part[]): Node {
  const uses = parts.filter((part): part is ast.Var => part.kind === 'Var' && part.name === '$std');
  if (uses.length === 0) return root;
  const taken = new Set(
    parts.map((part) => ('name' in part && (part.kind !== 'Var' || part.name !== 'std') ? part.name : '')),
  );
  let name = 'std';
  while (taken.has(name)) name += '_';
  for (const use of uses) use.name = name;
  if (name === 'std') return root;
  const local = layOut(parseToObjects(new Source('', `local ${name} = std; null`, ''))).root as Of<'Local'>;
  local.fodder.keyword = firstFodder(root).splice(0);
  return { ...local, body: root };
}
