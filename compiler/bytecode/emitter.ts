// Turns one block into instructions, and gives its locals their slots. The blocks inside it are only created here; each
// waits for its own first run. As in the assembler, the state is in variables.

import { type BuiltinSignature, directBuiltin, namedBuiltin } from '../analysis/builtins.ts';
import { Slot } from '../analysis/slots.ts';
import { firstForced } from '../analysis/strictness.ts';
import { Cell, Flag, Kind, type NodeIndex, type Tree } from '../syntax/tree.ts';
import { FIXED_WORDS, Word } from '../syntax/words.ts';
import { arithmeticOf } from './arithmetic.ts';
import { beginBlock, constant, depth, fieldSite, finishBlock, land, patch, popped, write } from './assembler.ts';
import {
  type Block,
  blockOf,
  blocksOf,
  CallSite,
  constantOf,
  Form,
  ObjectTemplate,
  Role,
  type Signature,
} from './block.ts';
import { BINARY_SYMBOLS, Instruction, Op, UNARY_SYMBOLS } from './opcodes.ts';
import type { Unit } from './unit.ts';

const NO_NAMES: readonly string[] = [];
const NO_FRAME = 0;
/** A frame starts with room for at most this many locals, and grows for more: they may be in a branch not taken. */
const MOST_RESERVED = 256;

let unit: Unit;
let tree: Tree;
let cells: Int32Array;
/** That of the innermost frame. */
let level = 0;
/** How many slots that frame has so far, if this block made it, so that locals may join it. */
let frameSize = NO_FRAME;

/** A stack of the links whose first operand is being emitted, and of the builtin that each names. */
const edge: NodeIndex[] = [0];
const edgeBuiltins: (BuiltinSignature | undefined)[] = [undefined];
let edgeSize = 0;

export function emit(block: Block): void {
  const { node, payload } = block;
  unit = block.unit;
  tree = unit.tree;
  cells = unit.cells;
  level = block.level;
  frameSize = NO_FRAME;
  edgeSize = 0;
  beginBlock(unit);
  if (payload === undefined) expression(node, true);
  else if (block.form === Form.Function) {
    level++;
    const parametersEnd = Slot.First + (payload as Signature).names.length;
    frameSize = parametersEnd;
    expression(cells[node + Cell.Body], true);
    (payload as Signature).frameSize = Math.min(frameSize, parametersEnd + MOST_RESERVED);
  } else {
    computedObject(payload as ObjectTemplate);
    write(Op.Return);
  }
  finishBlock(block);
}

/** Leaves the value of `node` in the register. In tail position, every path ends by leaving the block. */
function expression(node: NodeIndex, tail: boolean): void {
  const kind: Kind = cells[node];
  if (kind >= Kind.Binary && kind <= Kind.Member) {
    if (kind === Kind.Call && cells[node + Cell.Flags] & Flag.TailStrict) {
      strictCall(node, tail);
      return;
    }
    leftEdge(node);
  } else if (kind >= Kind.Variable && kind <= Kind.Dollar) load(Op.Load, node);
  else if (kind === Kind.Local || (kind >= Kind.Parens && kind <= Kind.Assert)) {
    chain(node, tail);
    return;
  } else operation(node, kind);
  if (tail) write(Op.Return);
}

/** Chains of `local`, `assert` and `else if` are followed in a loop, so that their length costs no stack. */
function chain(root: NodeIndex, tail: boolean): void {
  let entrance = -1;
  let exits: number[] | null = null;
  let node = root;
  for (;;) {
    const kind: Kind = cells[node];
    if (kind === Kind.Local) {
      if (frameSize === NO_FRAME) {
        // Exits that are already waiting must not pass the `leave` of a frame that opens only now.
        if (exits !== null) break;
        entrance = write(Op.Enter);
        level++;
        frameSize = Slot.First;
      }
      binds(node);
      node = cells[node + Cell.Body];
    } else if (kind === Kind.Conditional) {
      const alternative = cells[node + Cell.Third];
      expression(cells[node + Cell.First], false);
      if (alternative !== 0 && cells[alternative] === Kind.Error) {
        const holds = write(Op.Or, node);
        operation(alternative, Kind.Error);
        land(holds);
        node = cells[node + Cell.Second];
        continue;
      }
      const otherwise = write(Op.JumpUnless, node);
      expression(cells[node + Cell.Second], tail);
      if (!tail) {
        exits ??= [];
        exits.push(write(Op.Jump));
      }
      land(otherwise);
      node = alternative;
      if (node === 0) break;
    } else if (kind === Kind.Parens) node = cells[node + Cell.First];
    else if (kind === Kind.Assert) {
      assertion(node, 'Assertion failed');
      node = cells[node + Cell.Third];
    } else break;
  }

  if (node !== 0) expression(node, tail);
  else {
    write(Op.Constant, 0, constant(null));
    if (tail) write(Op.Return);
  }
  if (exits !== null) for (let index = 0; index < exits.length; index++) land(exits[index]);
  if (entrance < 0) return;
  if (!tail) write(Op.Leave);
  patch(entrance, Instruction.First, Math.min(frameSize, MOST_RESERVED));
  frameSize = NO_FRAME;
  level--;
}

/** Leaves `true` in the register, or fails. */
function assertion(node: NodeIndex, fallback: string): void {
  const message = cells[node + Cell.Second];
  expression(cells[node + Cell.First], false);
  if (cells[node + Cell.Flags] & Flag.Desugared) return;
  const holds = write(Op.Or, node);
  if (message === 0) write(Op.Constant, 0, constant(fallback));
  else expression(message, false);
  write(Op.Error, node);
  land(holds);
}

function operation(node: NodeIndex, kind: Kind): void {
  const first = cells[node + Cell.First];
  const second = cells[node + Cell.Second];
  if (kind === Kind.Object || kind === Kind.Function) {
    const block = blockOf(unit, node, level, Role.Argument, '');
    if (block.form === Form.Code) computedObject(block.payload as ObjectTemplate);
    else write(Op.Delay, 0, constant(block));
  } else if (kind <= Kind.Null) {
    const value = constantOf(unit, node);
    write(Op.Constant, 0, constant(value === undefined ? 'overflow' : value));
    if (value === undefined) write(Op.Error, node);
  } else if (kind === Kind.Array) write(Op.Array, 0, constant(blocksOf(unit, first, second, level, Role.Element)));
  else if (kind === Kind.Import) write(Op.Import, node, second, constant(tree.string(first)));
  else if (kind === Kind.Comprehension) comprehension(node);
  else if (kind === Kind.SuperMember) write(Op.SuperField, node, hopsTo(second), fieldSite(tree.name(node)));
  else if (kind === Kind.Assertion) assertion(node, 'Object assertion failed.');
  else {
    expression(first, false);
    if (kind === Kind.Error) write(Op.Error, node);
    else if (kind !== Kind.Unary) write(kind === Kind.InSuper ? Op.InSuper : Op.SuperIndex, node, hopsTo(second));
    else if (second === Word.Not) write(Op.Not, node);
    else write(Op.Unary, node, UNARY_SYMBOLS.indexOf(FIXED_WORDS[second]));
  }
}

/** Of a variable, `self` or `$`. */
function load(op: Op.Load | Op.PushLoad, node: NodeIndex): void {
  const declaration = cells[node + Cell.Binding];
  if (declaration !== 0) {
    const slot = cells[node] === Kind.Variable ? cells[declaration + Cell.Slot] : Slot.Self;
    write(op, node, level - cells[declaration + Cell.Level], slot);
    return;
  }
  if (op === Op.PushLoad) write(Op.Push);
  write(Op.Std);
}

function binds(local: NodeIndex): void {
  const first = cells[local + Cell.List];
  for (let bind = first; bind !== 0; bind = cells[bind + Cell.Next]) {
    cells[bind + Cell.Level] = level;
    cells[bind + Cell.Slot] = frameSize++;
  }
  // A local that is needed before anything else can happen is computed on the spot, with no thunk.
  if (
    cells[first + Cell.Next] === 0 &&
    !(cells[first + Cell.Flags] & Flag.Recursive) &&
    cells[cells[first + Cell.Value]] !== Kind.Function &&
    firstForced(cells[local + Cell.Body], unit) === first
  ) {
    expression(cells[first + Cell.Value], false);
    write(Op.Store, 0, cells[first + Cell.Slot]);
    return;
  }
  for (let bind = first; bind !== 0; bind = cells[bind + Cell.Next]) {
    const slot = cells[bind + Cell.Slot];
    write(
      Op.Bind,
      0,
      slot,
      constant(blockOf(unit, cells[bind + Cell.Value], level, Role.Local, tree.name(bind), slot)),
    );
  }
}

/** Saves the register and computes another value, or null for no node. Most such operands are variables and constants. */
function pushThen(node: NodeIndex): void {
  const kind: Kind = node === 0 ? Kind.Null : cells[node];
  const value = node === 0 ? null : kind <= Kind.Null ? constantOf(unit, node) : undefined;
  if (value !== undefined) write(Op.PushConstant, 0, constant(value));
  else if (kind >= Kind.Variable && kind <= Kind.Dollar) load(Op.PushLoad, node);
  else {
    write(Op.Push);
    expression(node, false);
  }
}

/** Walks down the left edge of `a + b + c` or `a.b(c)[d]` in a loop. Each link then finds its first operand in the register. */
function leftEdge(root: NodeIndex): void {
  const mark = edgeSize;
  let node = root;
  let kind: Kind = cells[node];
  do {
    let first = cells[node + Cell.Target];
    let builtin: BuiltinSignature | undefined;
    if (kind === Kind.Call) {
      if (cells[node + Cell.Flags] & Flag.TailStrict) break;
      builtin = directBuiltin(node, unit);
      if (builtin !== undefined) first = builtin.parameters[0].lazy ? 0 : cells[node + Cell.Second];
    } else if (kind === Kind.Member && cells[first + Cell.Binding] === 0) {
      builtin = namedBuiltin(node, unit);
      if (builtin !== undefined) first = 0;
    }
    edgeBuiltins[edgeSize] = builtin;
    edge[edgeSize++] = node;
    node = first;
    kind = cells[node];
  } while (kind >= Kind.Binary && kind <= Kind.Member);
  if (node !== 0) expression(node, false);

  while (edgeSize > mark) {
    const link = edge[--edgeSize];
    const builtin = edgeBuiltins[edgeSize];
    kind = cells[link];
    if (kind === Kind.Member) {
      if (builtin !== undefined) write(Op.StdFunction, 0, constant(builtin));
      else write(Op.Field, link, fieldSite(tree.words.text(cells[link + Cell.Second])));
    } else if (kind === Kind.Binary) operator(link);
    else if (kind !== Kind.Call) subscript(link, kind);
    else if (builtin === undefined) write(Op.Call, link, callSite(link));
    else builtinCall(link, builtin);
  }
}

/** The left operand is in the register. */
function operator(node: NodeIndex): void {
  const right = cells[node + Cell.Second];
  const word: Word = cells[node + Cell.Third];
  if (word === Word.And || word === Word.Or) {
    const decided = write(word === Word.And ? Op.And : Op.Or, node);
    expression(right, false);
    if (cells[right] !== Kind.Binary || !givesBoolean(cells[right + Cell.Third])) write(Op.CheckBoolean, node);
    land(decided);
    return;
  }
  pushThen(right);
  if (word === Word.Plus) write(Op.Add, node);
  else if (word === Word.Equal) write(Op.Equal, node);
  else if (word === Word.NotEqual) write(Op.NotEqual, node);
  else if (word === Word.Modulo) write(Op.Builtin2, node, constant(unit.findBuiltin('mod')));
  else write(Op.Binary, node, BINARY_SYMBOLS.indexOf(FIXED_WORDS[word]));
}

function givesBoolean(word: Word): boolean {
  return word <= Word.And || (word >= Word.Equal && word <= Word.GreaterOrEqual);
}

function subscript(node: NodeIndex, kind: Kind): void {
  pushThen(cells[node + Cell.Second]);
  if (kind === Kind.Index) {
    write(Op.Index, node);
    return;
  }
  pushThen(cells[node + Cell.Third]);
  pushThen(cells[node + Cell.Fourth]);
  write(Op.Builtin4, node, constant(unit.findBuiltin('slice')));
}

/** Unless it is lazy, the first argument is in the register. */
function builtinCall(node: NodeIndex, builtin: BuiltinSignature): void {
  let index = 0;
  for (let argument = cells[node + Cell.Second]; argument !== 0; argument = cells[argument + Cell.Next], index++) {
    if (builtin.parameters[index].lazy) {
      if (index > 0) write(Op.Push);
      write(Op.Delay, 0, constant(blockOf(unit, argument, level, Role.Argument, '')));
    } else if (index > 0) pushThen(argument);
  }
  write(Op.Builtin1 + index - 1, node, constant(builtin));
}

function strictCall(node: NodeIndex, tail: boolean): void {
  expression(cells[node + Cell.Target], false);
  write(Op.PrepareCall, node, callSite(node));
  write(tail ? Op.TailCall : Op.StrictCall, node);
}

function callSite(node: NodeIndex): number {
  const values = blocksOf(unit, cells[node + Cell.Second], cells[node + Cell.Third], level, Role.Argument);
  const names = cells[node + Cell.Flags] & Flag.HasNames ? values.flatMap(nameOfArgument) : NO_NAMES;
  return constant(new CallSite(values, names, unit, cells[node + Cell.Start]));
}

const nameOfArgument = ({ name }: Block): string | never[] => name || [];

function computedObject(template: ObjectTemplate): void {
  let count = 0;
  for (let index = 0; index < template.names.length; index++) {
    if (template.names[index] !== null) continue;
    if (count++ > 0) write(Op.Push);
    expression(cells[template.fields[index] + Cell.Key], false);
  }
  write(Op.ComputedObject, template.node, constant(template), count - 1);
  popped(count - 1);
}

interface Loop {
  /** The address of its `next`, and those of the jumps that end a turn early. */
  readonly next: number;
  readonly skips: number[];
  /** The size of the frame around it. */
  readonly outerSize: number;
}

function comprehension(node: NodeIndex): void {
  write(Op.StartCollecting);
  const results = depth - 1;
  const loops: Loop[] = [];
  for (let clause = cells[node + Cell.List]; clause !== 0; clause = cells[clause + Cell.Next]) {
    if (cells[clause] === Kind.If) {
      const condition = cells[clause + Cell.First];
      expression(condition, false);
      loops[loops.length - 1].skips.push(write(Op.JumpUnless, condition));
      continue;
    }
    expression(cells[clause + Cell.Value], false);
    write(Op.StartLoop, node);
    loops.push({ next: write(Op.Next), skips: [], outerSize: frameSize });
    cells[clause + Cell.Level] = ++level;
    cells[clause + Cell.Slot] = Slot.First;
    frameSize = Slot.First + 1;
  }

  const body = cells[node + Cell.Body];
  const template = cells[node + Cell.Flags] & Flag.ObjectComprehension ? new ObjectTemplate(unit, body, level) : null;
  if (template === null) {
    const element = blockOf(unit, body, level, Role.Element, '');
    const arithmetic = arithmeticOf(element);
    write(arithmetic === null ? Op.CollectElement : Op.CollectResult, 0, depth - results, constant(element));
    if (arithmetic !== null) constant(arithmetic);
  } else {
    expression(cells[template.fields[0] + Cell.Key], false);
    write(Op.CollectField, node, depth - results);
  }

  for (let index = loops.length - 1; index >= 0; index--) {
    const { next, skips, outerSize } = loops[index];
    for (let skip = 0; skip < skips.length; skip++) land(skips[skip]);
    write(Op.Repeat, 0, next);
    land(next);
    patch(next, Instruction.Second, Math.min(frameSize, MOST_RESERVED));
    frameSize = outerSize;
    level--;
  }
  if (template === null) write(Op.FinishArray);
  else write(Op.FinishObject, node, constant(template));
}

function hopsTo(object: NodeIndex): number {
  return level - cells[object + Cell.Level];
}
