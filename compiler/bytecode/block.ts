// Blocks are the pieces of a program that run on their own: function bodies, and every expression that is delayed.
// A block has no instructions until it first runs, and the simplest never get any.

import { Slot } from '../analysis/slots.ts';
import { Cell, Flag, Kind, type NodeIndex } from '../syntax/tree.ts';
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
  /** 0 for a block that was assembled directly. */
  readonly node: NodeIndex;
  /** The level of the frame in which the expression stands. */
  readonly level: number;
  readonly role: Role;
  readonly name: string;

  constructor(unit: Unit, node: NodeIndex, level: number, role: Role, name: string) {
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
export function blockOf(unit: Unit, root: NodeIndex, level: number, role: Role, name: string, unset = -1): Block {
  const { cells } = unit;
  let node = root;
  let kind: Kind = cells[node];
  for (; kind === Kind.Parens; kind = cells[node]) node = cells[node + Cell.First];
  const block = new Block(unit, node, level, role, name);
  if (kind <= Kind.Null) {
    block.payload = constantOf(unit, node);
    if (block.payload !== undefined) block.form = Form.Constant;
  } else if (kind < Kind.Variable) {
    if (kind !== Kind.Array || cells[node + Cell.Second] > SHORT_ARRAY) return block;
    const first = cells[node + Cell.List];
    if (first !== 0 && cells[first] === Kind.Array) return block;
    block.form = Form.Array;
    block.payload = blocksOf(unit, first, cells[node + Cell.Second], level, Role.Element, unset);
  } else if (kind <= Kind.Dollar) {
    const declaration = cells[node + Cell.Binding];
    if (declaration === 0) return block;
    block.hops = level - cells[declaration + Cell.Level];
    block.slot = kind === Kind.Variable ? cells[declaration + Cell.Slot] : Slot.Self;
    if (block.hops > 0 || unset < 0 || block.slot < unset) block.form = Form.Variable;
  } else if (kind === Kind.Object) {
    const template = new ObjectTemplate(unit, node, level);
    block.payload = template;
    if (template.computedCount === 0) block.form = Form.Object;
  } else if (kind === Kind.Function) {
    block.form = Form.Function;
    block.payload = signatureOf(unit, node, level + 1);
  }
  return block;
}

/** Of a list of `count` expressions, or of arguments. */
export function blocksOf(unit: Unit, first: NodeIndex, count: number, level: number, role: Role, unset = -1): Block[] {
  const { cells } = unit;
  const blocks = new Array<Block>(count);
  for (let index = 0, node = first; node !== 0; node = cells[node + Cell.Next]) {
    blocks[index++] =
      cells[node] === Kind.Argument
        ? blockOf(unit, cells[node + Cell.Value], level, role, unit.tree.name(node))
        : blockOf(unit, node, level, role, '', unset);
  }
  return blocks;
}

/** The value of a literal. A number too large to hold is none: it is an error, once it is evaluated. */
export function constantOf(unit: Unit, node: NodeIndex): Constant | undefined {
  const { tree } = unit;
  const kind: Kind = tree.cells[node];
  if (kind > Kind.Null) return undefined;
  if (kind === Kind.String) return unit.makeString(tree.string(node)) as Constant;
  if (kind !== Kind.Number) return kind === Kind.Null ? null : kind === Kind.True;
  const digits = tree.digits(node);
  const value = Number(digits.includes('_') ? digits.replaceAll('_', '') : digits);
  return Number.isFinite(value) ? value : undefined;
}

export class Signature {
  readonly names: readonly string[];
  readonly defaults: readonly (Block | null)[];
  /** 0 until the body has been emitted. */
  frameSize: number;
  /** The slot after the parameters receives the call's site. */
  readonly wantsSite: boolean;
  /** For the VM: what `simpleBodyOf` gave, once it has been asked. */
  simpleBody: unknown = undefined;
  private required = -1;

  constructor(names: readonly string[], defaults: readonly (Block | null)[], frameSize: number, wantsSite: boolean) {
    this.names = names;
    this.defaults = defaults;
    this.frameSize = frameSize;
    this.wantsSite = wantsSite;
  }

  /** How many parameters have no default. */
  requiredCount(): number {
    if (this.required < 0) this.required = this.defaults.filter((given) => given === null).length;
    return this.required;
  }
}

/** `level` is that of the call's frame. */
function signatureOf(unit: Unit, node: NodeIndex, level: number): Signature {
  const { cells, tree } = unit;
  const first = cells[node + Cell.List];
  let count = 0;
  for (let parameter = first; parameter !== 0; parameter = cells[parameter + Cell.Next]) {
    cells[parameter + Cell.Level] = level;
    cells[parameter + Cell.Slot] = Slot.First + count++;
  }
  const names = new Array<string>(count);
  const defaults = new Array<Block | null>(count);
  for (let index = 0, parameter = first; index < count; index++, parameter = cells[parameter + Cell.Next]) {
    const value = cells[parameter + Cell.Value];
    names[index] = tree.name(parameter);
    defaults[index] = value === 0 ? null : blockOf(unit, value, level, Role.Argument, names[index], Slot.First + index);
  }
  return new Signature(names, defaults, 0, false);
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

const BOUND_SUM = Flag.Bound | Flag.PlusSuper;

/** An object literal or comprehension. Its members become blocks one by one, as they are first read. */
export class ObjectTemplate {
  readonly unit: Unit;
  readonly node: NodeIndex;
  readonly fields: NodeIndex[];
  /** Each field's name, or null where it is computed. */
  readonly names: (string | null)[];
  readonly computedCount: number;
  /** The flags of all the fields together. */
  readonly fieldFlags: number;
  /** Some `+:` field is bound. */
  readonly hasBoundSum: boolean;
  readonly hasAssertions: boolean;
  readonly readsSuper: boolean;
  readonly isEmpty: boolean;
  /** 0 if no member needs a frame. */
  readonly frameSize: number;
  /** The VM keeps here what it has worked out about this site. */
  cache: unknown = null;
  private readonly level: number;
  private fieldBlocks: (Block | undefined)[] | null = null;
  private localBlocks: Block[] | null = null;
  private assertionBlocks: Block[] | null = null;

  constructor(unit: Unit, node: NodeIndex, level: number) {
    const { cells } = unit;
    const { words } = unit.tree;
    const count = cells[node + Cell.Second];
    const fields = new Array<NodeIndex>(count);
    const names = new Array<string | null>(count);
    let computedCount = 0;
    let fieldFlags = 0;
    let hasBoundSum = false;
    let hasAssertions = false;
    let frameSize: number = Slot.FirstObjectLocal;
    cells[node + Cell.Level] = level + 1;
    for (let index = 0, member = cells[node + Cell.List]; member !== 0; member = cells[member + Cell.Next]) {
      const kind: Kind = cells[member];
      if (kind === Kind.Field) {
        const name = cells[member + Cell.Name];
        const flags = cells[member + Cell.Flags];
        if (name === 0) computedCount++;
        fieldFlags |= flags;
        hasBoundSum ||= (flags & BOUND_SUM) === BOUND_SUM;
        fields[index] = member;
        names[index++] = name === 0 ? null : words.text(name);
      } else if (kind === Kind.ObjectLocal) {
        cells[member + Cell.Level] = level + 1;
        cells[member + Cell.Slot] = frameSize++;
      } else hasAssertions = true;
    }

    const flags = cells[node + Cell.Flags];
    this.unit = unit;
    this.node = node;
    this.fields = fields;
    this.names = names;
    this.computedCount = computedCount;
    this.fieldFlags = fieldFlags;
    this.hasBoundSum = hasBoundSum;
    this.hasAssertions = hasAssertions;
    this.readsSuper = (flags & Flag.ReadsSuper) !== 0;
    this.isEmpty = count === 0 && !hasAssertions;
    this.frameSize = flags & Flag.NeedsFrame ? frameSize : 0;
    this.level = level;
  }

  flagsOf(index: number): number {
    return this.unit.cells[this.fields[index] + Cell.Flags];
  }

  /** A field's value, if it is a literal. */
  constantAt(index: number): Constant | undefined {
    const { unit } = this;
    return constantOf(unit, unit.cells[this.fields[index] + Cell.Value]);
  }

  /** A field that is not bound runs in the frame around the literal, and needs none of the object's own. */
  field(index: number): Block {
    this.fieldBlocks ??= new Array(this.fields.length);
    let block = this.fieldBlocks[index];
    if (block === undefined) {
      const { unit, level } = this;
      const field = this.fields[index];
      const ownLevel = unit.cells[field + Cell.Flags] & Flag.Bound ? level + 1 : level;
      block = blockOf(unit, unit.cells[field + Cell.Value], ownLevel, Role.Field, this.names[index] ?? '');
      this.fieldBlocks[index] = block;
    }
    return block;
  }

  locals(): readonly Block[] {
    this.localBlocks ??= this.blocksOfKind(Kind.ObjectLocal);
    return this.localBlocks;
  }

  assertions(): readonly Block[] {
    this.assertionBlocks ??= this.blocksOfKind(Kind.Assertion);
    return this.assertionBlocks;
  }

  private blocksOfKind(kind: Kind.ObjectLocal | Kind.Assertion): Block[] {
    const { unit } = this;
    const { cells, tree } = unit;
    const level = this.level + 1;
    const blocks: Block[] = [];
    for (let member = cells[this.node + Cell.List]; member !== 0; member = cells[member + Cell.Next]) {
      if (cells[member] !== kind) continue;
      blocks.push(
        kind === Kind.Assertion
          ? blockOf(unit, member, level, Role.Assertion, '')
          : blockOf(unit, cells[member + Cell.Value], level, Role.Local, tree.name(member), cells[member + Cell.Slot]),
      );
    }
    return blocks;
  }
}
