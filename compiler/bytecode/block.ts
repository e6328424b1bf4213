// Blocks are the pieces of a program that run on their own: function bodies, and every expression that is delayed.
// A block has no instructions until it first runs, and the simplest never get any.

import { desugarObject } from '../analysis/desugar.ts';
import { type FrameLayout, Slot } from '../analysis/slots.ts';
import type * as ast from '../syntax/ast.ts';
import type { Unit } from './unit.ts';

/** How the VM gets a block's value. Only `Code` needs a thunk when it is delayed. */
export const enum Form {
  Code,
  Constant,
  Variable,
  /** The value is a closure; the block's instructions are its body. */
  Function,
  /** An object literal without computed keys. */
  Object,
  /** A short array literal. */
  Array,
}

/** What a stack trace calls a block. */
export const enum Role {
  File,
  Field,
  Local,
  Argument,
  Element,
  Assertion,
  Builtin,
}

/** An array up to this length is made at once, which costs no more than the thunk that would put it off. */
const SHORT_ARRAY = 8;

export type Constant = null | boolean | number | string;

export class Block {
  form: Form = Form.Code;
  /** By form: the constant, the function's signature, the object's template or the array's elements. */
  payload: Constant | undefined | Signature | ObjectTemplate | Block[] = undefined;
  /** Of a variable. */
  hops = 0;
  slot = 0;
  /** Address of the first instruction, or -1 until there is one. */
  start = -1;
  stackSize = 0;
  readonly unit: Unit;
  /** Null for a block that was assembled directly. */
  readonly node: ast.Node | null;
  /** The level of the frame in which the expression stands. */
  readonly level: number;
  readonly role: Role;
  readonly name: string;

  constructor(unit: Unit, node: ast.Node | null, level: number, role: Role, name: string) {
    this.unit = unit;
    this.node = node;
    this.level = level;
    this.role = role;
    this.name = name;
  }
}

/** What listings and stack traces call a block. */
export function describeBlock({ form, role, name }: Block): string {
  if (role === Role.Builtin) return `builtin function <${name}>`;
  if (form === Form.Function) return `function <${name || 'anonymous'}>`;
  if (role === Role.File) return '$';
  const kind = ['', 'field', 'local', 'argument', 'array element', 'object assertion'][role];
  return name === '' ? kind : `${kind} <${name}>`;
}

/**
 * `unset` is the first slot of the current frame that will still be empty when the block is delayed. A variable
 * there or beyond cannot be copied yet, so it gets a thunk like any other code.
 */
export function blockOf(unit: Unit, node: ast.Node, level: number, role: Role, name: string, unset = -1): Block {
  if (node.kind === 'Parens') return blockOf(unit, node.inner, level, role, name, unset);
  const block = new Block(unit, node, level, role, name);
  if (node.kind === 'Var' || node.kind === 'Self' || node.kind === 'Dollar') {
    const { binding } = node;
    if (!binding) return block;
    block.hops = level - binding.frame.level;
    block.slot = binding.slot;
    if (block.hops > 0 || unset < 0 || block.slot < unset) block.form = Form.Variable;
  } else if (node.kind === 'Object' || node.kind === 'DesugaredObject') {
    const template = new ObjectTemplate(unit, node.kind === 'Object' ? desugarObject(node) : node, level);
    block.payload = template;
    if (template.computedCount === 0) block.form = Form.Object;
  } else if (node.kind === 'Array' && node.elements.length <= SHORT_ARRAY && node.elements[0]?.kind !== 'Array') {
    block.form = Form.Array;
    block.payload = blocksOf(unit, node.elements, level, Role.Element, unset);
  } else if (node.kind === 'Function') {
    block.form = Form.Function;
    block.payload = signatureOf(unit, node, level);
  } else {
    block.payload = constantOf(node);
    if (block.payload !== undefined) block.form = Form.Constant;
  }
  return block;
}

export function blocksOf(unit: Unit, nodes: readonly ast.Node[], level: number, role: Role, unset = -1): Block[] {
  const blocks = new Array<Block>(nodes.length);
  for (let index = 0; index < nodes.length; index++)
    blocks[index] = blockOf(unit, nodes[index], level, role, '', unset);
  return blocks;
}

/** The value of a literal. A number too large to hold is none: it is an error, once it is evaluated. */
export function constantOf(node: ast.Node): Constant | undefined {
  switch (node.kind) {
    case 'LiteralString':
    case 'LiteralBoolean':
      return node.value;
    case 'LiteralNull':
      return null;
    case 'LiteralNumber': {
      const value = Number(node.text.includes('_') ? node.text.replaceAll('_', '') : node.text);
      return Number.isFinite(value) ? value : undefined;
    }
    default:
      return undefined;
  }
}

export class Signature {
  readonly names: readonly string[];
  readonly defaults: readonly (Block | null)[];
  readonly frameSize: number;
  /** The slot after the parameters receives the call's site. */
  readonly wantsSite: boolean;

  constructor(names: readonly string[], defaults: readonly (Block | null)[], frameSize: number, wantsSite: boolean) {
    this.names = names;
    this.defaults = defaults;
    this.frameSize = frameSize;
    this.wantsSite = wantsSite;
  }
}

function signatureOf(unit: Unit, node: ast.FunctionLiteral, level: number): Signature {
  const layout = node.layout as FrameLayout;
  layout.level = level + 1;
  const names = new Array<string>(node.parameters.length);
  const defaults = new Array<Block | null>(names.length);
  for (let index = 0; index < node.parameters.length; index++) {
    const { name, default: value } = node.parameters[index];
    names[index] = name;
    defaults[index] = value && blockOf(unit, value, level + 1, Role.Argument, name, Slot.First + index);
  }
  return new Signature(names, defaults, layout.size, false);
}

const NO_SLOTS: readonly number[] = [];

export class CallSite {
  /** The positional arguments, then the named. */
  readonly values: readonly Block[];
  readonly names: readonly string[];
  readonly unit: Unit;
  readonly start: number;
  /** For the VM: the slot of each argument, in a call of the function with this signature. */
  plannedFor: Signature | null = null;
  slots: readonly number[] = NO_SLOTS;

  constructor(values: readonly Block[], names: readonly string[], unit: Unit, start: number) {
    this.values = values;
    this.names = names;
    this.unit = unit;
    this.start = start;
  }
}

/** An object literal or comprehension. Its members become blocks one by one, as they are first read. */
export class ObjectTemplate {
  readonly node: ast.DesugaredObject;
  /** Null if no member needs a frame. */
  readonly layout: FrameLayout | null;
  /** Each field's name, or null where it is computed. */
  readonly names: (string | null)[];
  readonly computedCount: number;
  readonly isEmpty: boolean;
  /** The VM keeps here what it has worked out about this site. */
  cache: unknown = null;
  private readonly unit: Unit;
  private readonly level: number;
  private fieldBlocks: (Block | undefined)[] | null = null;
  private localBlocks: Block[] | null = null;
  private assertionBlocks: Block[] | null = null;

  constructor(unit: Unit, node: ast.DesugaredObject, level: number) {
    this.unit = unit;
    this.node = node;
    this.level = level;
    this.layout = node.layout ?? null;
    if (this.layout !== null) this.layout.level = level + 1;
    const { fields } = node;
    const names = new Array<string | null>(fields.length);
    let computedCount = 0;
    for (let index = 0; index < fields.length; index++) {
      const { key } = fields[index];
      const name = typeof key === 'string' ? key : quotedName(key, fields[index].computed);
      names[index] = name;
      if (name === null) computedCount++;
    }
    this.names = names;
    this.isEmpty = fields.length === 0 && node.asserts.length === 0;
    this.computedCount = computedCount;
  }

  /** A field that is not bound runs in the frame around the literal, and needs none of the object's own. */
  field(index: number): Block {
    this.fieldBlocks ??= new Array(this.names.length);
    const { value, bound } = this.node.fields[index];
    const level = bound ? this.level + 1 : this.level;
    this.fieldBlocks[index] ??= blockOf(this.unit, value, level, Role.Field, this.names[index] ?? '');
    return this.fieldBlocks[index];
  }

  locals(): readonly Block[] {
    this.localBlocks ??= this.node.locals.map(({ value, name }, index) =>
      blockOf(this.unit, value, this.level + 1, Role.Local, name, Slot.FirstObjectLocal + index),
    );
    return this.localBlocks;
  }

  assertions(): readonly Block[] {
    this.assertionBlocks ??= this.node.asserts.map((node) =>
      blockOf(this.unit, node, this.level + 1, Role.Assertion, ''),
    );
    return this.assertionBlocks;
  }
}

/** The parser compares names as they are written, so one with escapes is checked at run time, like a computed one. */
function quotedName(key: ast.Node, computed: boolean): string | null {
  if (computed || key.kind !== 'LiteralString') return null;
  return key.value.length === key.end - key.start - 2 ? key.value : null;
}
