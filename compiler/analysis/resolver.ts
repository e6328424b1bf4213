// The one pass over a whole file after parsing. It ties each variable to a slot, refuses free variables, and marks the
// fields that depend on `self`. Everything else is left until a body is first needed, since most bodies never are.

import type { Source } from '../source.ts';
import { nearestName } from '../spelling.ts';
import { type StaticError, staticError } from '../static-error.ts';
import type * as ast from '../syntax/ast.ts';
import { desugarObject } from './desugar.ts';
import { Binding, FrameLayout, Slot } from './slots.ts';

/** Annotates the tree in place, or throws the first static error. Parts are visited in go-jsonnet's order. */
export function resolve(root: ast.Node, source: Source): void {
  const resolver = new Resolver(source);
  resolver.visit(root, null);
  if (resolver.error !== null) throw resolver.error;
}

type ObjectNode = ast.ObjectLiteral | ast.ObjectComp | ast.DesugaredObject;

class Resolver {
  error: StaticError | null = null;
  private readonly source: Source;
  private readonly scope = new Map<string, Binding | undefined>();
  /** The names in scope, in order of declaration. */
  private readonly declared: string[] = [];
  /** How many objects enclose the node; and for each, outermost first: itself, its `self`, and the field being visited. */
  private depth = 0;
  private readonly objects: ObjectNode[] = [];
  private readonly selves: (Binding | null)[] = [];
  private readonly fields: (ast.ObjectField | null)[] = [];
  /** A stack of the nodes whose left part is being visited. */
  private readonly edge: (ast.Apply | ast.ApplyBrace | ast.Binary | ast.Index | ast.Slice)[] = [];
  private edgeSize = 0;

  constructor(source: Source) {
    this.source = source;
  }

  /** `owned` is the frame that the running code made and that locals may join, or null where evaluation is delayed. */
  visit(root: ast.Node, owned: FrameLayout | null): void {
    const mark = this.declared.length;
    let frame = owned;
    // A node's last part is visited by going round again, which keeps long chains off the stack.
    for (let node: ast.Node | null = root; node !== null; ) {
      switch (node.kind) {
        case 'LiteralString':
          node = null;
          break;
        case 'Var':
          this.visitVariable(node);
          node = null;
          break;
        case 'Index':
        case 'Apply':
        case 'Binary':
        case 'ApplyBrace':
        case 'Slice':
        case 'InSuper':
          this.visitLeftEdge(node, frame);
          node = null;
          break;
        case 'Object':
          this.visitObject(node, frame);
          node = null;
          break;
        case 'Function':
          frame = this.enterFunction(node);
          node = node.body;
          break;
        case 'Array': {
          const elements: ast.Node[] = node.elements;
          for (let index = 1; index < elements.length; index++) this.visit(elements[index - 1], null);
          frame = null;
          node = elements.length > 0 ? elements[elements.length - 1] : null;
          break;
        }
        case 'Local':
          frame ??= new FrameLayout(Slot.First);
          this.visitBinds(node.binds, frame, -1);
          node = node.body;
          break;
        case 'Conditional':
          this.visit(node.condition, frame);
          this.visit(node.consequent, frame);
          node = node.alternative;
          break;
        case 'Parens':
          node = node.inner;
          break;
        default:
          node = this.visitRare(node, frame);
      }
    }
    if (this.declared.length > mark) this.leave(mark);
  }

  /** Returns the part that is still to be visited. */
  private visitRare(node: ast.Node, frame: FrameLayout | null): ast.Node | null {
    switch (node.kind) {
      case 'Self':
        node.binding = this.useSelf(node, 'self');
        return null;
      case 'Dollar':
        // go-jsonnet finds this while desugaring, ahead of every other error of this stage.
        if (this.depth === 0) throw staticError(this.source, node.start, node.end, 'No top-level object found.');
        node.binding = this.use(this.selfAt(0));
        return null;
      case 'SuperIndex':
        this.useSuper(node);
        return typeof node.index === 'string' ? null : node.index;
      case 'Unary':
        return node.operand;
      case 'Error':
        return node.message;
      case 'Assert':
        this.visit(node.condition, frame);
        if (node.message !== null) this.visit(node.message, frame);
        return node.rest;
      case 'ArrayComp':
      case 'ObjectComp':
        this.visitComprehension(node, frame);
        return null;
      case 'DesugaredObject':
        this.visitMembers(node, node);
        this.visitKeys(node.fields, frame);
        return null;
      default:
        return null;
    }
  }

  private visitVariable(node: ast.Var): void {
    const binding = this.scope.get(node.name);
    if (binding !== undefined) node.binding = this.use(binding);
    else if (node.name !== 'std' && node.name !== '$std') this.reportUnknown(node);
  }

  private reportUnknown(node: ast.Var): void {
    if (this.error !== null) return;
    this.error = staticError(this.source, node.start, node.end, `Unknown variable: ${node.name}`);
    this.error.suggestion = nearestName(
      node.name,
      [...this.declared].reverse().concat('std', 'self', 'true', 'false', 'null'),
    );
  }

  /** Walks down the left edge of `a + b + c` or `a.b(c)[d]` in a loop, and takes the other parts on the way back. */
  private visitLeftEdge(root: ast.Node, frame: FrameLayout | null): void {
    const { edge } = this;
    const mark = this.edgeSize;
    let size = mark;
    // A slice is a call, and its parts are arguments: from there down, no frame is owned.
    let sliceAt = -1;
    let node = root;
    for (;;) {
      const kind = node.kind;
      if (kind === 'Index') {
        if (typeof node.index !== 'string') edge[size++] = node;
        else if (node.index === 'trace') this.bindAllFields();
        node = node.target;
      } else if (kind === 'Apply' || kind === 'Slice') {
        if (kind === 'Slice' && sliceAt < 0) sliceAt = size;
        edge[size++] = node;
        node = node.target;
      } else if (kind === 'Binary' || kind === 'ApplyBrace') {
        edge[size++] = node;
        node = node.left;
      } else if (kind === 'InSuper') {
        this.useSuper(node);
        node = node.index;
      } else break;
    }
    this.edgeSize = size;
    if (node.kind === 'Var') this.visitVariable(node);
    else this.visit(node, sliceAt < 0 ? frame : null);
    while (size > mark) {
      const link = edge[--size];
      if (link.kind === 'Apply') {
        for (let index = 0; index < link.positional.length; index++) this.visit(link.positional[index], null);
        for (let index = 0; index < link.named.length; index++) this.visit(link.named[index].value, null);
      } else if (link.kind === 'Slice') {
        for (const part of [link.from, link.to, link.step]) if (part !== null) this.visit(part, null);
      } else {
        this.visit(
          link.kind === 'Index' ? (link.index as ast.Node) : link.right,
          size > sliceAt && sliceAt >= 0 ? null : frame,
        );
      }
    }
    this.edgeSize = mark;
  }

  private enterFunction(node: ast.FunctionLiteral): FrameLayout {
    const { parameters } = node;
    const frame = new FrameLayout(Slot.First);
    node.layout = frame;
    for (let index = 0; index < parameters.length; index++) this.declare(parameters[index].name, frame, -1);
    for (let index = 0; index < parameters.length; index++) {
      const value = parameters[index].default;
      if (value !== null) this.visit(value, null);
    }
    return frame;
  }

  private visitBinds(binds: ast.LocalBind[], frame: FrameLayout, objectDepth: number): void {
    for (let index = 0; index < binds.length; index++) {
      binds[index].binding = this.declare(binds[index].name, frame, objectDepth);
    }
    for (let index = 0; index < binds.length; index++) {
      const binding = binds[index].binding as Binding;
      this.visit(binds[index].value, null);
      binding.isRecursive = binding.isUsed;
    }
  }

  private visitObject(node: ast.ObjectLiteral | ast.ObjectComp, frame: FrameLayout | null): void {
    const { members } = node;
    let onlyFields = true;
    let computesKeys = false;
    for (let index = 0; index < members.length; index++) {
      const member = members[index];
      if (member.kind !== 'ObjectField') onlyFields = false;
      else if (member.computed) computesKeys = true;
    }
    const sorted = onlyFields ? null : desugarObject(node);
    this.visitMembers(node, sorted);
    if (computesKeys) this.visitKeys(sorted === null ? (members as ast.ObjectField[]) : sorted.fields, frame);
  }

  /** `sorted` is null for a literal whose members are all fields. */
  private visitMembers(node: ObjectNode, sorted: ast.DesugaredObject | null): void {
    const mark = this.declared.length;
    const depth = this.depth++;
    this.objects[depth] = node;
    this.selves[depth] = null;
    this.fields[depth] = null;
    if (sorted !== null) this.visitBinds(sorted.locals, this.selfAt(depth).frame, depth);
    const fields = sorted === null ? ((node as ast.ObjectLiteral).members as ast.ObjectField[]) : sorted.fields;
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index];
      this.fields[depth] = field;
      if (field.value.kind !== 'LiteralString') this.visit(field.value, null);
    }
    if (sorted !== null) {
      this.fields[depth] = null;
      for (const assertion of sorted.asserts) this.visit(assertion, null);
      this.leave(mark);
    }
    this.depth = depth;
  }

  /** An object gets a frame only when something needs one. */
  private selfAt(depth: number): Binding {
    let self = this.selves[depth];
    if (self === null) {
      self = new Binding(new FrameLayout(Slot.FirstObjectLocal), Slot.Self, undefined, depth);
      this.selves[depth] = self;
      this.objects[depth].layout = self.frame;
    }
    return self;
  }

  private visitKeys(fields: ast.ObjectField[], frame: FrameLayout | null): void {
    for (let index = 0; index < fields.length; index++) {
      if (fields[index].computed) this.visit(fields[index].key as ast.Node, frame);
    }
  }

  /** Declares every loop variable, then works outwards from the body, taking one out of scope at each `for`. */
  private visitComprehension(node: ast.ArrayComp | ast.ObjectComp, outer: FrameLayout | null): void {
    const frames = [outer];
    for (const clause of node.clauses) {
      if (clause.kind !== 'ForSpec') continue;
      clause.layout = new FrameLayout(Slot.First);
      this.declare(clause.name, clause.layout, -1);
      frames.push(clause.layout);
    }
    if (node.kind === 'ArrayComp') this.visit(node.body, null);
    else this.visitObject(node, frames[frames.length - 1]);
    for (let index = node.clauses.length - 1; index >= 0; index--) {
      const clause = node.clauses[index];
      if (clause.kind === 'ForSpec') {
        this.leave(this.declared.length - 1);
        frames.pop();
      }
      this.visit(clause.kind === 'ForSpec' ? clause.array : clause.condition, frames[frames.length - 1]);
    }
  }

  private declare(name: string, frame: FrameLayout, objectDepth: number): Binding {
    const binding = new Binding(frame, frame.size++, this.scope.get(name), objectDepth);
    this.scope.set(name, binding);
    this.declared.push(name);
    return binding;
  }

  private leave(mark: number): void {
    while (this.declared.length > mark) {
      const name = this.declared.pop() as string;
      this.scope.set(name, (this.scope.get(name) as Binding).shadowed);
    }
  }

  private useSelf(node: ast.Node, keyword: string): Binding | null {
    if (this.depth > 0) return this.use(this.selfAt(this.depth - 1));
    this.report(node, `Can't use ${keyword} outside of an object.`);
    return null;
  }

  private useSuper(node: ast.SuperIndex | ast.InSuper): void {
    node.binding = this.useSelf(node, 'super');
    if (node.binding !== null) node.binding.frame.readsSuper = true;
  }

  private use(binding: Binding): Binding {
    binding.isUsed = true;
    const field = binding.objectDepth < 0 ? null : this.fields[binding.objectDepth];
    if (field !== null) field.bound = true;
    return binding;
  }

  /** An unbound field is computed once for all objects that inherit it. One that traces should print for each. */
  private bindAllFields(): void {
    for (let depth = 0; depth < this.depth; depth++) this.use(this.selfAt(depth));
  }

  private report(node: ast.Node, reason: string): void {
    this.error ??= staticError(this.source, node.start, node.end, reason);
  }
}
