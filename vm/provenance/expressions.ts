// The terms for expressions as they are written, each in a scope.

import { Slot } from '../../compiler/analysis/slots.ts';
import { nativeAdapter } from '../../compiler/bytecode/adapters.ts';
import type { ImportKind } from '../../compiler/bytecode/opcodes.ts';
import { Cell, Flag, Kind, type NodeIndex, type Tree } from '../../compiler/syntax/tree.ts';
import { FIXED_WORDS, Word } from '../../compiler/syntax/words.ts';
import { force } from '../machine/laziness.ts';
import { fail } from '../values/failure.ts';
import { asString, Closure, type Frame, isText, type Lazy, type Value } from '../values/values.ts';
import { builtinCall, Call, delayedCall } from './calls.ts';
import type { Capture } from './extract.ts';
import type { Inquiry } from './inquiry.ts';
import { elementsOf, Member, Sum } from './members.ts';
import { Receiver, Scope } from './scope.ts';
import {
  Alias,
  type Arguments,
  type Definition,
  Given,
  type Layers,
  type Link,
  type Maker,
  type Place,
  type Step,
  type StepKind,
  Term,
} from './term.ts';

const LITERAL: Maker = { kind: 'literal' };
const SUPER = nativeAdapter('super', ['name']);

export function termOf(inquiry: Inquiry, tree: Tree, root: NodeIndex, scope: Scope): Term {
  const { cells } = tree;
  // The left edge of `a + b + c` is taken in a loop, since it may be long.
  const sums: NodeIndex[] = [];
  let node = root;
  for (; cells[node] === Kind.Parens || isSum(cells, node); node = cells[node + Cell.First]) {
    if (cells[node] === Kind.Binary) sums.push(node);
  }
  const kind: Kind = cells[node];
  const isLiteral = kind === Kind.Array || kind === Kind.Object || kind === Kind.Comprehension;
  return sums.reduceRight(
    (left: Term, sum) => new Sum(placeOf(tree, sum), left, termOf(inquiry, tree, cells[sum + Cell.Second], scope)),
    new (isLiteral ? Container : Expression)(inquiry, tree, node, scope),
  );
}

function isSum(cells: Int32Array, node: NodeIndex): boolean {
  return cells[node] === Kind.Binary && cells[node + Cell.Third] === Word.Plus;
}

function placeOf(tree: Tree, node: NodeIndex): Place {
  return { source: tree.source, ...tree.span(node) };
}

class Expression extends Term {
  protected readonly inquiry: Inquiry;
  protected readonly tree: Tree;
  protected readonly node: NodeIndex;
  protected readonly kind: Kind;
  protected readonly scope: Scope;

  constructor(inquiry: Inquiry, tree: Tree, node: NodeIndex, scope: Scope) {
    super(placeOf(tree, node));
    this.inquiry = inquiry;
    this.tree = tree;
    this.node = node;
    this.kind = tree.cells[node];
    this.scope = scope;
  }

  protected compute(): Lazy {
    const { closure, captures } = this.inquiry.compiled(this.tree, this.node);
    const values = captures.map((capture) => this.captured(capture));
    return delayedCall(closure, values);
  }

  private captured({ kind, binding }: Capture): Lazy {
    if (kind === 'variable') return this.scope.variable(binding).next.lazy();
    const receiver = this.scope.receiver(binding);
    if (kind === 'self') return receiver.self.lazy();
    return new Closure(SUPER, (frame: Frame): Value => {
      const name = asString(force(frame[Slot.First] as Lazy));
      const link = this.inquiry.run(() => receiver.inherit(name));
      if (kind === 'in super') return link !== null;
      return link === null ? fail(`Field does not exist: ${name}`) : link.next.value();
    });
  }

  protected override follow(): Link | null {
    const { tree, node, scope } = this;
    const binding = this.cell(Cell.Binding);
    switch (this.kind) {
      case Kind.Variable:
        return binding === 0 ? null : scope.variable(binding);
      case Kind.Self:
      case Kind.Dollar:
        return { next: scope.receiver(binding).self };
      case Kind.SuperMember:
        return scope.receiver(binding).inherit(tree.name(node));
      case Kind.SuperIndex:
        return scope.receiver(binding).inherit(asString(this.part(Cell.First).value()));
      case Kind.Member:
        return { next: new Member(this.part(Cell.Target), tree.words.text(this.cell(Cell.Second))) };
      case Kind.Index: {
        const key = this.part(Cell.Second).value();
        return { next: new Member(this.part(Cell.Target), typeof key === 'number' ? Math.trunc(key) : asString(key)) };
      }
      case Kind.Local:
        return { next: this.part(Cell.Body, this.withLocals(tree.list(this.cell(Cell.List)), new Scope(scope))) };
      case Kind.Assert:
        return { next: this.part(Cell.Third) };
      case Kind.Conditional: {
        const holds = this.part(Cell.First).value();
        const step = this.step('condition', holds ? 'then' : 'else', this.cell(Cell.First));
        return { next: this.part(holds ? Cell.Second : Cell.Third), step };
      }
      case Kind.Import: {
        const path = tree.string(this.cell(Cell.First));
        const next = this.inquiry.imported(this.cell(Cell.Second) as ImportKind, tree.source.path, path);
        return { next, step: this.step('import', path, node) };
      }
      case Kind.Call:
        return { next: new Call(this.inquiry, this.place, this.part(Cell.Target), this.arguments()) };
      case Kind.Slice:
        return this.builtin('slice', [Cell.First, Cell.Second, Cell.Third, Cell.Fourth]);
      case Kind.Binary:
        return this.operand();
      default:
        return null;
    }
  }

  /** `&&` and `||` give the value of the operand that decided. */
  private operand(): Link | null {
    const operator: Word = this.cell(Cell.Third);
    if (operator === Word.Modulo) return this.builtin('mod', [Cell.First, Cell.Second]);
    if (operator !== Word.And && operator !== Word.Or) return null;
    const left = this.part(Cell.First);
    return { next: left.value() === (operator === Word.Or) ? left : this.part(Cell.Second) };
  }

  private builtin(name: string, operands: readonly Cell[]): Link {
    const values = operands.map((cell) => this.part(cell));
    return { next: builtinCall(this.inquiry, this.place, name, values) };
  }

  private arguments(): Arguments {
    const { tree } = this;
    const nodes = tree.list(this.cell(Cell.Second));
    const isNamed = (node: NodeIndex): boolean => tree.cells[node] === Kind.Argument;
    const values = nodes.map((node) => this.term(isNamed(node) ? tree.cells[node + Cell.Value] : node, this.scope));
    // Left until later, the arguments of a loop would take a frame for each of its turns.
    if (this.cell(Cell.Flags) & Flag.TailStrict) for (const value of values) value.value();
    return { values, names: nodes.filter(isNamed).map((node) => tree.name(node)) };
  }

  override result({ values, names }: Arguments): Term | null {
    if (this.kind !== Kind.Function) return null;
    const { tree } = this;
    const scope = new Scope(this.scope);
    const positional = values.length - names.length;
    for (const [position, parameter] of tree.list(this.cell(Cell.List)).entries()) {
      const name = tree.name(parameter);
      const index = position < positional ? position : names.includes(name) ? positional + names.indexOf(name) : -1;
      const link: Link =
        index < 0
          ? { next: this.term(tree.cells[parameter + Cell.Value], scope), step: this.step('default', name, parameter) }
          : { next: values[index], step: { kind: 'argument', name, place: values[index].place } };
      scope.variables.set(parameter, link);
    }
    return this.part(Cell.Body, scope);
  }

  maker(): Maker {
    const { kind } = this;
    if (kind === Kind.Binary) return { kind: 'computed', name: FIXED_WORDS[this.cell(Cell.Third)] };
    if (kind === Kind.InSuper) return { kind: 'computed', name: 'in' };
    const isOperation = kind === Kind.Unary && !this.isNegativeNumber();
    return isOperation ? { kind: 'computed', name: FIXED_WORDS[this.cell(Cell.Second)] } : LITERAL;
  }

  override inputs(): Term[] {
    if (this.maker() === LITERAL) return [];
    return (this.kind === Kind.Binary ? [Cell.First, Cell.Second] : [Cell.First]).map((cell) => this.part(cell));
  }

  private isNegativeNumber(): boolean {
    return this.cell(Cell.Second) === Word.Minus && this.tree.cells[this.cell(Cell.First)] === Kind.Number;
  }

  protected cell(cell: Cell): number {
    return this.tree.cells[this.node + cell];
  }

  /** One that is left out, as an `else` may be, is null. */
  protected part(cell: Cell, scope: Scope = this.scope): Term {
    if (this.cell(cell) !== 0) return this.term(this.cell(cell), scope);
    return new Given(this.place, { kind: 'computed', name: this.kind === Kind.Slice ? '[:]' : 'if' }, () => null);
  }

  protected term(node: NodeIndex, scope: Scope): Term {
    return termOf(this.inquiry, this.tree, node, scope);
  }

  protected step(kind: StepKind, name: string, node: NodeIndex): Step {
    return { kind, name, place: placeOf(this.tree, node) };
  }

  protected withLocals(locals: readonly NodeIndex[], scope: Scope): Scope {
    for (const local of locals) {
      const next = this.term(this.tree.cells[local + Cell.Value], scope);
      scope.variables.set(local, { next, step: this.step('local', this.tree.name(local), local) });
    }
    return scope;
  }
}

/** A field of a literal, in the scope around it. */
interface Written {
  readonly node: NodeIndex;
  readonly scope: Scope;
}

/** An array or an object that is written out, or as a comprehension. */
class Container extends Expression {
  private fields: Map<string, Written> | undefined;
  private scopes: readonly Scope[] | undefined;

  override element(position: number): Link {
    if (this.kind === Kind.Comprehension) return { next: this.part(Cell.Body, this.turns()[position]) };
    return { next: this.term(this.tree.list(this.cell(Cell.List))[position], this.scope) };
  }

  override field(name: string, self: Term, below: Layers | null): Link {
    const { node, scope: outer } = this.written(name) as Written;
    const { cells } = this.tree;
    const receiver = new Receiver(self, below);
    const scope = this.withLocals(this.membersOf(Kind.ObjectLocal), new Scope(outer));
    scope.receivers.set(this.object(), receiver);
    const own = this.term(cells[node + Cell.Value], scope);
    const inherited = cells[node + Cell.Flags] & Flag.PlusSuper ? receiver.inherit(name) : null;
    const next = inherited === null ? own : new Sum(placeOf(this.tree, node), new Alias(inherited), own);
    return { next, step: this.step('field', name, node) };
  }

  override definition(name: string): Definition {
    const { node, scope } = this.written(name) as Written;
    const { cells } = this.tree;
    const place = placeOf(this.tree, node);
    const key = cells[node + Cell.Key];
    return {
      place,
      adds: (cells[node + Cell.Flags] & Flag.PlusSuper) !== 0,
      hides: (cells[node + Cell.Flags] & Flag.Hidden) !== 0,
      name:
        key !== 0
          ? this.term(key, scope)
          : new Given({ ...place, end: place.start + name.length }, LITERAL, () => name),
    };
  }

  /** The field of `[if condition then 'name']: value`, where the condition does not hold. */
  override remover(name: string): Step | null {
    const { tree } = this;
    for (const field of this.membersOf(Kind.Field)) {
      const key = tree.cells[field + Cell.Key];
      if (tree.cells[key] !== Kind.Conditional) continue;
      const branches = [tree.cells[key + Cell.Second], tree.cells[key + Cell.Third]];
      if (branches.some((branch) => branch !== 0 && tree.cells[branch] === Kind.String && tree.string(branch) === name))
        return this.step('condition', 'if', key);
    }
    return null;
  }

  private object(): NodeIndex {
    return this.kind === Kind.Object ? this.node : this.cell(Cell.Body);
  }

  private membersOf(kind: Kind.Field | Kind.ObjectLocal): NodeIndex[] {
    const { tree } = this;
    return tree.list(tree.cells[this.object() + Cell.List]).filter((member) => tree.cells[member] === kind);
  }

  private written(name: string): Written | undefined {
    if (this.fields === undefined) {
      const { tree } = this;
      const fields = new Map<string, Written>();
      for (const scope of this.turns()) {
        for (const node of this.membersOf(Kind.Field)) {
          const isNamed = tree.cells[node + Cell.Name] !== 0;
          const key = isNamed ? tree.name(node) : this.term(tree.cells[node + Cell.Key], scope).value();
          if (isText(key)) fields.set(key.toString(), { node, scope });
        }
      }
      this.fields = fields;
    }
    return this.fields.get(name);
  }

  /** The scope of each turn of a comprehension that passes its conditions. A plain literal has one turn. */
  private turns(): readonly Scope[] {
    const clauses = this.kind === Kind.Comprehension ? this.tree.list(this.cell(Cell.List)) : [];
    this.scopes ??= clauses.reduce(
      (scopes, clause) => scopes.flatMap((scope) => this.turnsOf(clause, scope)),
      [this.scope],
    );
    return this.scopes;
  }

  private turnsOf(clause: NodeIndex, outer: Scope): Scope[] {
    const { cells } = this.tree;
    if (cells[clause] === Kind.If) return this.term(cells[clause + Cell.First], outer).value() ? [outer] : [];
    const step = this.step('loop', this.tree.name(clause), clause);
    return Array.from(elementsOf(this.term(cells[clause + Cell.Value], outer)), (next) => {
      const scope = new Scope(outer);
      scope.variables.set(clause, { next, step });
      return scope;
    });
  }
}
