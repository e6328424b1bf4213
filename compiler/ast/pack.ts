// From plain objects to the compiler's tree.

import type { Source } from '../source.ts';
import { addNode } from '../syntax/node-buffer.ts';
import { Style } from '../syntax/string-content.ts';
import { Flag, IMPORT_KINDS, Kind, type NodeIndex, type Tree } from '../syntax/tree.ts';
import { addText, beginTree, finishTree, linkNodes, treeSize } from '../syntax/tree-builder.ts';
import { Word, type Words } from '../syntax/words.ts';
import { walk } from './children.ts';
import type * as ast from './nodes.ts';

/** A part whose children are being packed. */
interface Open {
  readonly from: NodeIndex;
  readonly children: NodeIndex[];
}

/** The parts must be sound, as `copyTree` leaves them, and no object may have a key twice as a string. */
export function pack(root: ast.Node, source: Source): Tree {
  const words = beginTree();
  const open: Open[] = [{ from: 0, children: [] }];
  walk(root, {
    enter(part, parent) {
      const outer = open[open.length - 1];
      if (parent?.kind === 'ObjectComp' && part === parent.clauses[0]) {
        outer.children.push(packObject(parent, parent.members, outer.children.splice(0), outer.from));
      }
      open.push({ from: treeSize(), children: [] });
    },
    leave(part, parent) {
      const own = open.pop() as Open;
      const outer = open[open.length - 1];
      let node = packPart(part, parent, own, words);
      if (parent?.kind === 'DesugaredObject' && part.kind !== 'ObjectField' && part.kind !== 'LocalBind') {
        node = addNode(Kind.Assertion, part.start, part.end, Flag.Desugared, node);
      }
      outer.children.push(node);
    },
  });
  return finishTree(source);
}

function packPart(part: ast.Part, parent: ast.Part | null, { from, children }: Open, words: Words): NodeIndex {
  const add = (kind: Kind, ...cells: number[]): NodeIndex => addNode(kind, part.start, part.end, 0, ...cells);
  const flagged = (kind: Kind, flags: number, ...cells: number[]): NodeIndex =>
    addNode(kind, part.start, part.end, flags, ...cells);
  /** The children, with 0 in the place of each that is absent. */
  const filled = (...parts: (ast.Node | null)[]): NodeIndex[] => parts.map((one) => (one && children.shift()) ?? 0);
  switch (part.kind) {
    case 'LiteralString':
      return flagged(Kind.String, Style.Double, addText(part.value));
    case 'LiteralNumber':
      return add(Kind.Number, addText(part.text));
    case 'LiteralBoolean':
      return add(part.value ? Kind.True : Kind.False);
    case 'LiteralNull':
      return add(Kind.Null);
    case 'Self':
      return add(Kind.Self);
    case 'Dollar':
      return add(Kind.Dollar);
    case 'Var':
      return add(Kind.Variable, words.ofText(part.name));
    case 'Array':
      return add(Kind.Array, linkNodes(children), children.length);
    case 'Parens':
      return add(Kind.Parens, ...children);
    case 'Unary':
      return add(Kind.Unary, ...children, words.ofText(part.operator));
    case 'Binary':
      return add(Kind.Binary, ...children, words.ofText(part.operator));
    case 'ApplyBrace':
      return flagged(Kind.Binary, Flag.Implicit, ...children, Word.Plus);
    case 'Conditional':
      return add(Kind.Conditional, ...children);
    case 'Assert':
      return add(Kind.Assert, ...filled(part.condition, part.message, part.rest));
    case 'ObjectAssert':
      return add(Kind.Assertion, ...children);
    case 'Error':
      return add(Kind.Error, ...children);
    case 'Import':
    case 'ImportStr':
    case 'ImportBin':
      return add(Kind.Import, ...children, IMPORT_KINDS.indexOf(part.kind));
    case 'Index':
      if (typeof part.index === 'string') return add(Kind.Member, ...children, words.ofText(part.index));
      return add(Kind.Index, ...children);
    case 'Slice':
      return add(Kind.Slice, ...filled(part.target, part.from, part.to, part.step));
    case 'SuperIndex':
      if (typeof part.index === 'string') return add(Kind.SuperMember, words.ofText(part.index));
      return add(Kind.SuperIndex, ...children);
    case 'InSuper':
      return add(Kind.InSuper, ...children);
    case 'Apply': {
      const flags = (part.tailStrict ? Flag.TailStrict : 0) | (part.named.length > 0 ? Flag.HasNames : 0);
      return flagged(Kind.Call, flags, children[0], linkNodes(children.slice(1)), children.length - 1);
    }
    case 'NamedArgument':
      return add(Kind.Argument, words.ofText(part.name), ...children);
    case 'Parameter':
      return add(Kind.Parameter, words.ofText(part.name), ...children);
    case 'LocalBind':
      return add(parent?.kind === 'Local' ? Kind.Bind : Kind.ObjectLocal, words.ofText(part.name), ...children);
    case 'ForSpec':
      return add(Kind.For, words.ofText(part.name), ...children);
    case 'IfSpec':
      return add(Kind.If, ...children);
    case 'Function':
    case 'Local': {
      const body = children.pop() as NodeIndex;
      return add(part.kind === 'Local' ? Kind.Local : Kind.Function, linkNodes(children), body, 0, from);
    }
    case 'ArrayComp':
    case 'ObjectComp': {
      const flags = part.kind === 'ObjectComp' ? Flag.ObjectComprehension : 0;
      return flagged(Kind.Comprehension, flags, linkNodes(children.slice(1)), children[0], 0, from);
    }
    case 'ObjectField': {
      const visibility = { inherit: 0, hidden: Flag.Hidden, visible: Flag.ForcedVisible }[part.visibility];
      const flags = visibility | (part.plusSuper ? Flag.PlusSuper : 0);
      if (typeof part.key === 'string') return flagged(Kind.Field, flags, words.ofText(part.key), ...children);
      return flagged(Kind.Field, flags | Flag.Computed, Word.None, children[1], children[0]);
    }
    case 'Object':
      return packObject(part, part.members, children, from);
    case 'DesugaredObject':
      return packObject(part, [...part.fields, ...part.locals, ...part.asserts], children, from);
  }
}

function packObject(object: ast.Part, members: readonly ast.Part[], nodes: NodeIndex[], from: NodeIndex): NodeIndex {
  const fieldCount = members.filter(({ kind }) => kind === 'ObjectField').length;
  let flags = object.kind === 'ObjectComp' ? Flag.ObjectComprehension : 0;
  if (fieldCount < members.length) flags |= Flag.NeedsFrame;
  if (members.some(({ kind }) => kind === 'LocalBind')) flags |= Flag.HasLocals;
  return addNode(Kind.Object, object.start, object.end, flags, linkNodes(nodes), fieldCount, 0, from);
}
