// Turns one block into instructions. The blocks inside it are only created here; each waits for its own first run.

import { type BuiltinSignature, directBuiltin, namedBuiltin } from '../analysis/builtins.ts';
import { type CoreNode, desugarNode, desugarObject } from '../analysis/desugar.ts';
import type { Binding, FrameLayout } from '../analysis/slots.ts';
import { firstForced } from '../analysis/strictness.ts';
import type * as ast from '../syntax/ast.ts';
import { Assembler } from './assembler.ts';
import { type Block, blockOf, blocksOf, CallSite, constantOf, Form, ObjectTemplate, Role } from './block.ts';
import { BINARY_SYMBOLS, ImportKind, Op, UNARY_SYMBOLS } from './opcodes.ts';
import type { Unit } from './unit.ts';

export function emit(block: Block): void {
  const node = block.node as ast.Node;
  edgeSize = 0;
  const emitter = new Emitter(block.unit, block.level);
  if (block.form === Form.Function) emitter.functionBody(node as ast.FunctionLiteral);
  else if (block.payload instanceof ObjectTemplate) emitter.computedObjectBody(block.payload);
  else emitter.expression(node, true);
  emitter.finish(block);
}

type Link = ast.Apply | ast.Binary | ast.Index;

/** A stack of the links whose first operand is being emitted, each followed by the builtin that it names. */
const edge: (Link | BuiltinSignature | undefined)[] = [undefined];
let edgeSize = 0;

const NO_NAMES: readonly string[] = [];
const BOOLEAN_OPERATORS = new Set(['==', '!=', '<', '<=', '>', '>=', 'in', '&&', '||']);

class Emitter extends Assembler {
  private level: number;
  /** The innermost frame that this block made. */
  private owned: FrameLayout | null = null;

  constructor(unit: Unit, level: number) {
    super(unit);
    this.level = level;
  }

  functionBody(node: ast.FunctionLiteral): void {
    this.open(node.layout as FrameLayout);
    this.expression(node.body, true);
  }

  computedObjectBody(template: ObjectTemplate): void {
    this.computedObject(template);
    this.write(Op.Return);
  }

  /** Leaves the value of `root` in the register. In tail position, every path ends by leaving the block. */
  expression(root: ast.Node, tail: boolean): void {
    const { level, owned } = this;
    let exits: number[] | null = null;
    let node = desugarNode(root);
    // Chains of `local`, `assert` and `else if` are followed in a loop, so that their length costs no stack.
    while (node.kind === 'Local' || node.kind === 'Conditional') {
      if (node.kind === 'Local') {
        // Exits that are already waiting must not pass the `leave` of a frame that opens only now.
        if (exits !== null && (node.binds[0].binding as Binding).frame !== this.owned) break;
        this.binds(node);
        node = desugarNode(node.body);
        continue;
      }
      this.expression(node.condition, false);
      if (node.alternative?.kind === 'Error') {
        const holds = this.write(Op.Or, node);
        this.operation(node.alternative);
        this.land(holds);
        node = desugarNode(node.consequent);
        continue;
      }
      const otherwise = this.write(Op.JumpUnless, node);
      this.expression(node.consequent, tail);
      if (!tail) {
        exits ??= [];
        exits.push(this.write(Op.Jump));
      }
      this.land(otherwise);
      node = desugarNode(node.alternative ?? { kind: 'LiteralNull', start: node.start, end: node.end });
    }

    if (node.kind === 'Local') this.expression(node, tail);
    else if (node.kind === 'Apply' && node.tailStrict) this.strictCall(node, tail);
    else {
      this.operation(node);
      if (tail) this.write(Op.Return);
    }
    if (exits !== null) for (const exit of exits) this.land(exit);
    if (this.level > level && !tail) this.write(Op.Leave);
    this.level = level;
    this.owned = owned;
  }

  private operation(node: Exclude<CoreNode, ast.Local | ast.Conditional>): void {
    switch (node.kind) {
      case 'Var':
      case 'Self':
      case 'Dollar':
        if (node.binding) this.write(Op.Load, node, this.hopsTo(node.binding), node.binding.slot);
        else this.write(Op.Std);
        break;
      case 'Index':
      case 'Apply':
      case 'Binary':
        this.leftEdge(node);
        break;
      case 'DesugaredObject':
      case 'Function': {
        const block = blockOf(this.unit, node, this.level, Role.Argument, '');
        if (block.form === Form.Code) this.computedObject(block.payload as ObjectTemplate);
        else this.write(Op.Delay, null, this.constant(block));
        break;
      }
      case 'Array':
        this.write(Op.Array, null, this.constant(blocksOf(this.unit, node.elements, this.level, Role.Element)));
        break;
      case 'ArrayComp':
      case 'ObjectComp':
        this.comprehension(node);
        break;
      case 'Unary':
        this.expression(node.operand, false);
        if (node.operator === '!') this.write(Op.Not, node);
        else this.write(Op.Unary, node, UNARY_SYMBOLS.indexOf(node.operator));
        break;
      case 'SuperIndex':
      case 'InSuper':
        this.superLookup(node);
        break;
      case 'Import':
      case 'ImportStr':
      case 'ImportBin': {
        const kind =
          node.kind === 'Import' ? ImportKind.Code : node.kind === 'ImportStr' ? ImportKind.String : ImportKind.Bytes;
        this.write(Op.Import, node, kind, this.constant(node.file.value));
        break;
      }
      case 'Error':
        this.expression(node.message, false);
        this.write(Op.Error, node);
        break;
      default: {
        const value = constantOf(node);
        this.write(Op.Constant, null, this.constant(value === undefined ? 'overflow' : value));
        if (value === undefined) this.write(Op.Error, node);
      }
    }
  }

  private binds({ binds, body }: ast.Local): void {
    const { frame } = binds[0].binding as Binding;
    if (frame !== this.owned) {
      this.write(Op.Enter, null, frame.size);
      this.open(frame);
    }
    const only = binds.length === 1 ? (binds[0].binding as Binding) : null;
    // A local that is needed before anything else can happen is computed on the spot, with no thunk.
    if (
      only !== null &&
      !only.isRecursive &&
      binds[0].value.kind !== 'Function' &&
      firstForced(body, this.unit) === only
    ) {
      this.expression(binds[0].value, false);
      this.write(Op.Store, null, only.slot);
      return;
    }
    const last = (binds[binds.length - 1].binding as Binding).slot;
    for (let index = 0; index < binds.length; index++) {
      const slot = last - (binds.length - 1 - index);
      const block = blockOf(this.unit, binds[index].value, this.level, Role.Local, binds[index].name, slot);
      this.write(Op.Bind, null, slot, this.constant(block));
    }
  }

  private index(node: ast.Index, builtin: BuiltinSignature | undefined): void {
    if (builtin !== undefined) {
      this.write(Op.StdFunction, null, this.constant(builtin));
      return;
    }
    if (typeof node.index === 'string') {
      this.write(Op.Field, node, this.name(node.index));
      return;
    }
    this.pushThen(node.index);
    this.write(Op.Index, node);
  }

  /** Saves the register and computes another value. Most such operands are variables and constants. */
  private pushThen(node: ast.Node): void {
    const constant = constantOf(node);
    if (constant !== undefined) this.write(Op.PushConstant, null, this.constant(constant));
    else if (node.kind === 'Var' && node.binding)
      this.write(Op.PushLoad, node, this.hopsTo(node.binding), node.binding.slot);
    else {
      this.write(Op.Push);
      this.expression(node, false);
    }
  }

  private superLookup(node: ast.SuperIndex | ast.InSuper): void {
    const hops = this.hopsTo(node.binding as Binding);
    if (typeof node.index === 'string') {
      this.write(Op.SuperField, node, hops, this.name(node.index));
      return;
    }
    this.expression(node.index, false);
    this.write(node.kind === 'InSuper' ? Op.InSuper : Op.SuperIndex, node, hops);
  }

  /** Walks down the left edge of `a + b + c` or `a.b(c)[d]` in a loop. Each link then finds its first operand in the register. */
  private leftEdge(root: Link): void {
    const mark = edgeSize;
    for (let link = root; ; ) {
      let builtin: BuiltinSignature | undefined;
      let first: ast.Node | undefined;
      if (link.kind === 'Binary') first = link.left;
      else {
        builtin = link.kind === 'Index' ? namedBuiltin(link, this.unit) : directBuiltin(link, this.unit);
        if (builtin === undefined) first = link.target;
        else if (link.kind === 'Apply' && !builtin.parameters[0].lazy) first = link.positional[0];
      }
      edge[edgeSize++] = link;
      edge[edgeSize++] = builtin;
      if (first === undefined) break;
      const node = desugarNode(first);
      if (node.kind === 'Binary' || node.kind === 'Index' || (node.kind === 'Apply' && !node.tailStrict)) link = node;
      else {
        this.expression(node, false);
        break;
      }
    }
    while (edgeSize > mark) {
      const builtin = edge[--edgeSize] as BuiltinSignature | undefined;
      const link = edge[--edgeSize] as Link;
      if (link.kind === 'Index') this.index(link, builtin);
      else if (link.kind === 'Apply') this.call(link, builtin);
      else this.operator(link);
    }
  }

  /** The left operand is in the register. */
  private operator(node: ast.Binary): void {
    const { operator, right } = node;
    if (operator === '&&' || operator === '||') {
      const decided = this.write(operator === '&&' ? Op.And : Op.Or, node);
      this.expression(right, false);
      if (right.kind !== 'Binary' || !BOOLEAN_OPERATORS.has(right.operator)) this.write(Op.CheckBoolean, node);
      this.land(decided);
      return;
    }
    this.pushThen(right);
    if (operator === '+') this.write(Op.Add, node);
    else if (operator === '==') this.write(Op.Equal, node);
    else if (operator === '!=') this.write(Op.NotEqual, node);
    else if (operator === '%') this.write(Op.Builtin2, node, this.constant(this.unit.findBuiltin('mod')));
    else this.write(Op.Binary, node, BINARY_SYMBOLS.indexOf(operator));
  }

  private call(node: ast.Apply, builtin: BuiltinSignature | undefined): void {
    if (builtin === undefined) {
      this.write(Op.Call, node, this.callSite(node));
      return;
    }
    const { positional } = node;
    for (let index = 0; index < positional.length; index++) {
      const argument = positional[index];
      if (builtin.parameters[index].lazy) {
        if (index > 0) this.write(Op.Push);
        this.write(Op.Delay, null, this.constant(blockOf(this.unit, argument, this.level, Role.Argument, '')));
      } else if (index > 0) this.pushThen(argument);
    }
    this.write(Op.Builtin1 + positional.length - 1, node, this.constant(builtin));
  }

  private strictCall(node: ast.Apply, tail: boolean): void {
    this.expression(node.target, false);
    this.write(Op.PrepareCall, node, this.callSite(node));
    this.write(tail ? Op.TailCall : Op.StrictCall, node);
  }

  private callSite({ positional, named, start }: ast.Apply): number {
    const values = blocksOf(this.unit, positional, this.level, Role.Argument);
    for (let index = 0; index < named.length; index++) {
      values.push(blockOf(this.unit, named[index].value, this.level, Role.Argument, named[index].name));
    }
    const names = named.length === 0 ? NO_NAMES : named.map(({ name }) => name);
    return this.constant(new CallSite(values, names, this.unit, start));
  }

  private computedObject(template: ObjectTemplate): void {
    let count = 0;
    for (let index = 0; index < template.names.length; index++) {
      if (template.names[index] !== null) continue;
      if (count++ > 0) this.write(Op.Push);
      this.expression(template.node.fields[index].key as ast.Node, false);
    }
    this.write(Op.ComputedObject, template.node, this.constant(template), count - 1);
    this.depth -= count - 1;
  }

  private comprehension(node: ast.ArrayComp | ast.ObjectComp): void {
    const { level, owned } = this;
    this.write(Op.StartCollecting);
    const results = this.depth - 1;
    const loops: { next: number; skips: number[] }[] = [];
    for (const clause of node.clauses) {
      if (clause.kind === 'IfSpec') {
        this.expression(clause.condition, false);
        loops[loops.length - 1].skips.push(this.write(Op.JumpUnless, clause.condition));
        continue;
      }
      const layout = clause.layout as FrameLayout;
      this.expression(clause.array, false);
      this.write(Op.StartLoop, node);
      loops.push({ next: this.write(Op.Next, null, 0, layout.size), skips: [] });
      this.open(layout);
    }

    let template: ObjectTemplate | null = null;
    if (node.kind === 'ArrayComp') {
      const element = blockOf(this.unit, node.body, this.level, Role.Element, '');
      this.write(Op.CollectElement, null, this.depth - results, this.constant(element));
    } else {
      template = new ObjectTemplate(this.unit, desugarObject(node), this.level);
      this.expression(template.node.fields[0].key as ast.Node, false);
      this.write(Op.CollectField, node, this.depth - results);
    }

    for (const { next, skips } of loops.reverse()) {
      for (const skip of skips) this.land(skip);
      this.write(Op.Repeat, null, next);
      this.land(next);
    }
    this.level = level;
    this.owned = owned;
    if (template === null) this.write(Op.FinishArray);
    else this.write(Op.FinishObject, node, this.constant(template));
  }

  private open(layout: FrameLayout): void {
    layout.level = ++this.level;
    this.owned = layout;
  }

  private hopsTo(binding: Binding): number {
    return this.level - binding.frame.level;
  }
}
