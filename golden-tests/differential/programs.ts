// Well-scoped programs that mostly succeed. Expressions are made by type, and a field's name fixes its type. A field
// reads from `self` only the fields before it in FIELDS, so that few programs are endless.

import { formatting, operation, stdCall } from './edges.ts';
import type { Random } from './random.ts';
import { SAMPLES } from './samples.ts';
import { code, separated, type Tree } from './tree.ts';

/** An `array` is of numbers. */
type Type = 'number' | 'string' | 'boolean' | 'array' | 'object';

const TYPES: readonly Type[] = ['number', 'string', 'boolean', 'array', 'object'];
const FIELDS: readonly (readonly [name: string, type: Type])[] = [
  ['n', 'number'],
  ['s', 'string'],
  ['m', 'number'],
  ['l', 'array'],
  ['t', 'string'],
  ['o', 'object'],
];
const PLAIN: Readonly<Record<Type, readonly string[]>> = {
  number: ['0', '1', '2', '3', '7', '(-1)', '0.1', '2.5'],
  string: ['""', '"a"', '"n"', '"é"', '"😀b"', '"x\\n"'],
  boolean: ['true', 'false'],
  array: ['[]', '[1]', '[3, 1, 2]'],
  object: ['{}', '{ n: 1 }', '{ n+: 1 }', '{ s:: "h" }', '{ n: 2, m: self.n + 1 }', '{ l+: [4] }', '{ s+::: "v" }'],
};
const FULL_OBJECT = '{ n: 1, s: "s", m: self.n * 2, l: [self.m], t:: self.s + self.n, o: {} }';

interface Scope {
  readonly variables: readonly (readonly [name: string, type: Type])[];
  /** How many of FIELDS may be read from `self`, and from `$`; -1 outside an object. */
  readonly selfRank: number;
  readonly rootRank: number;
  readonly depth: number;
}

export function generateProgram(random: Random): Tree {
  const kind = random.below(100);
  if (kind < 28) return code`[${stdCall(random)}]`;
  if (kind < 34) return code`[${formatting(random)}]`;
  if (kind < 38) return code`[${operation(random)}]`;
  const generator = new Generator(random);
  const scope: Scope = { variables: [], selfRank: -1, rootRank: -1, depth: 2 + random.below(3) };
  return kind < 70 ? generator.family(scope) : code`[${generator.of(random.pick(TYPES), scope)}]`;
}

function withVariable(scope: Scope, name: string, type: Type): Scope {
  return { ...scope, variables: [...scope.variables.filter(([other]) => other !== name), [name, type]] };
}

function without(scope: Scope, name: string): Scope {
  return { ...scope, variables: scope.variables.filter(([other]) => other !== name) };
}

class Generator {
  private readonly random: Random;
  private hasLongChain = false;

  constructor(random: Random) {
    this.random = random;
  }

  /** Objects that extend each other in a tree, and are then looked at in any order. */
  family(outer: Scope): Tree {
    const { random } = this;
    let scope = withVariable({ ...outer, depth: Math.min(outer.depth, 3) }, 'o0', 'object');
    const members = random.some(2, 5, (position) => {
      const earlier = (): string => `o${random.below(position + 1)}`;
      const value = random.pick([
        () => code`${earlier()} + ${this.literal(scope)}`,
        () => code`${earlier()} ${this.literal(scope)}`,
        () => code`${this.literal(scope)} + ${earlier()}`,
        () => code`${earlier()} + ${earlier()}`,
        () => code`${earlier()} + ${this.of('object', scope)}`,
        () => code`std.objectRemoveKey(${earlier()}, ${this.key()})`,
        () => code`${earlier()} + std.objectRemoveKey(${earlier()}, ${this.key()})`,
        () => this.chain(earlier()),
      ])();
      scope = withVariable(scope, `o${position + 1}`, 'object');
      return code`local o${`${position + 1}`} = ${value}; `;
    });
    const looks = random.some(1, 4, () => this.look(`o${1 + random.below(members.length)}`));
    return code`local o0 = ${FULL_OBJECT}; ${members}[${separated(looks)}]`;
  }

  private look(object: Tree): Tree {
    return this.random.pick([
      () => object,
      () => object,
      () => code`std.objectValuesAll(${object})`,
      () => code`[std.objectFields(${object}), std.objectFieldsAll(${object}), std.length(${object})]`,
      () => code`[${this.key()} in ${object}, std.objectHas(${object}, ${this.key()})]`,
      () => code`std.get(${object}, ${this.key()})`,
      () => code`${object}[${this.key()}]`,
    ])();
  }

  /** A fold of extensions. One in a program may be long enough to pass from a small object to a large one. */
  private chain(start: Tree): Tree {
    const { random } = this;
    const isLong = !this.hasLongChain && random.chance(6);
    this.hasLongChain ||= isLong;
    const count = `${isLong ? 500 + random.below(40) : random.below(6)}`;
    const step = random.pick([
      '{ n: i }',
      '{ ["k" + i % 3]: i }',
      '{ [if i % 100 == 1 then "l"]+: [i], n:: i }',
      '{ [if i % 90 == 2 then "m"]: if "m" in super then super.m + self.n else 0 }',
      '(if i % 2 == 0 then { s::: "" + i } else { s:: "odd" })',
    ]);
    const sum = random.pick([`a + ${step}`, `a + ${step}`, `${step} + a`, `{ n: -i } + a + ${step}`]);
    return code`std.foldl(function(a, i) ${sum}, std.range(1, ${count}), ${start})`;
  }

  private key(): string {
    return `"${this.random.pick(FIELDS)[0]}"`;
  }

  of(type: Type, outer: Scope): Tree {
    const { random } = this;
    if (outer.depth <= 0 || random.chance(12)) return this.leaf(type, outer);
    const scope = { ...outer, depth: outer.depth - 1 };
    if (random.chance(0.3)) return this.of(random.pick(TYPES), scope);
    return code`(${random.chance(35) ? this.control(type, scope) : this[type](scope)})`;
  }

  private leaf(type: Type, scope: Scope): Tree {
    const { random } = this;
    const variables = scope.variables.filter((variable) => variable[1] === type);
    if (variables.length > 0 && random.chance(55)) return random.pick(variables)[0];
    const plain = random.pick(PLAIN[type]);
    const owner = random.pick(['self', 'self', 'super', 'super', '$']);
    const rank = owner === '$' ? scope.rootRank : scope.selfRank + (owner === 'super' ? 1 : 0);
    const fields = FIELDS.slice(0, Math.max(0, rank)).filter((field) => field[1] === type);
    if (fields.length > 0 && random.chance(85)) {
      const [name] = random.pick(fields);
      const read = random.chance(80) ? `${owner}.${name}` : `${owner}["" + "${name}"]`;
      return random.chance(8) ? read : code`(if "${name}" in ${owner} then ${read} else ${plain})`;
    }
    if (type === 'boolean' && scope.selfRank >= 0) return `(${this.key()} in ${random.pick(['super', 'self', '$'])})`;
    return (type === 'number' || type === 'string') && random.chance(8) ? random.pick(SAMPLES[type]) : plain;
  }

  /** The forms that give any type: bindings, branches, calls and reads, with errors in what must stay unforced. */
  private control(type: Type, scope: Scope): Tree {
    const { random } = this;
    const name = random.pick(['a', 'b', 'c']);
    const bound = random.pick(TYPES);
    const same = (): Tree => this.of(type, scope);
    const argument = (): Tree => this.of(bound, without(scope, name));
    const body = (): Tree => this.of(type, withVariable(scope, name, bound));
    const strict = (): string => (random.chance(25) ? ' tailstrict' : '');
    const unused = (): Tree => (random.chance(12) ? 'error "unused"' : this.of('number', without(scope, name)));
    const fields = FIELDS.filter((field) => field[1] === type);
    const field = fields.length > 0 ? random.pick(fields)[0] : 'z';
    return random.pick([
      () => code`local ${name} = ${argument()}; ${body()}`,
      () => code`local ${name} = w, u = error "unused", w = ${argument()}; ${body()}`,
      () => code`if ${this.of('boolean', scope)} then ${same()} else ${same()}`,
      () => code`assert ${this.of('boolean', scope)} || ${this.likely()} : ${this.of('string', scope)}; ${same()}`,
      () => code`(function(${name}, u) ${body()})(${argument()}, ${unused()})${strict()}`,
      () => code`local f(u, ${name}) = ${body()}; f(${name}=${argument()}, u=${unused()})${strict()}`,
      () => code`(function(${name}=w, u=${unused()}, w=${argument()}) ${body()})(${random.pick(['', 'u=0'])})`,
      () =>
        code`(function(${name}, u=${random.pick(['0', '1', '{}', 'error "default"'])}) ${body()})(${argument()})${strict()}`,
      () => code`local f(${name}=error "default") = ${body()}; [f(${argument()}), f()][0]`,
      () =>
        code`local f(i, r) = if i == 0 then r else f(i - 1, ${this.of(type, withVariable({ ...scope, depth: 1 }, 'r', type))})${strict()}; f(2, ${same()})`,
      () => code`[error "unused", ${same()}][1]`,
      () => code`std.get(${this.of('object', scope)}, "${field}", ${same()})`,
      () => code`({ ${field}: ${random.pick(PLAIN[type])} } + ${this.of('object', scope)}).${field}`,
      () =>
        code`std.foldl(function(r, ${name}) ${this.of(type, withVariable(withVariable({ ...scope, depth: 1 }, name, 'number'), 'r', type))}, [1, 2], ${same()})`,
    ])();
  }

  private likely(): string {
    return `${this.random.chance(92)}`;
  }

  private number(scope: Scope): Tree {
    const { random } = this;
    const number = (): Tree => this.of('number', scope);
    return random.pick([
      () => code`${number()} ${random.pick(['+', '-', '*', '+', '&', '|', '^'])} ${number()}`,
      () => code`${number()} ${random.pick(['/', '%', '<<', '>>'])} ${random.pick(['1', '3', '7', '33'])}`,
      () => code`${random.pick(['-', '~', 'std.floor', 'std.abs', 'std.round', 'std.sign'])}(${number()})`,
      () => code`std.length(${this.of(random.pick(['string', 'array', 'object']), scope)})`,
      () =>
        code`std.${random.pick(['sum', 'minArray', 'maxArray', 'avg'])}(${this.of('array', scope)} + [${number()}])`,
    ])();
  }

  private string(scope: Scope): Tree {
    const { random } = this;
    const string = (): Tree => this.of('string', scope);
    const any = (): Tree => this.of(random.pick(TYPES), scope);
    const manifest = [
      'toString',
      'manifestJsonMinified',
      'manifestYamlDoc',
      'manifestPython',
      'escapeStringJson',
      'type',
    ];
    return random.pick([
      () => code`${string()} + ${any()}`,
      () => code`${any()} + ${string()}`,
      () =>
        code`"%s|%-4s|%${random.pick(['d', '5.2f', 'g', '#x', '+e'])}" % [${any()}, ${string()}, ${this.of('number', scope)}]`,
      () => code`"%(n)s %(s)5s" % ({ n: 0, s: "" } + ${this.of('object', scope)})`,
      () => code`${string()}${this.slice()}`,
      () => code`std.${random.pick(manifest)}(${any()})`,
      () => code`std.manifestToml(${this.of('object', scope)})`,
      () => code`std.join(${string()}, std.objectFields${random.pick(['', 'All'])}(${this.of('object', scope)}))`,
      () => code`(std.repeat("a😀", 520) + ${string()})[1037:]`,
    ])();
  }

  private slice(): string {
    const bound = (): string => this.random.pick(['', '', '0', '1', '2', '-1', '-2', '9']);
    return `[${bound()} : ${bound()} : ${this.random.pick(['', '', '1', '2'])}]`;
  }

  private boolean(scope: Scope): Tree {
    const { random } = this;
    const pair = (types: readonly Type[], operators: readonly string[]): Tree => {
      const type = random.pick(types);
      return code`${this.of(type, scope)} ${random.pick(operators)} ${this.of(type, scope)}`;
    };
    return random.pick([
      () => pair(TYPES, ['==', '!=']),
      () => pair(['number', 'string', 'array'], ['<', '<=', '>', '>=']),
      () => pair(['boolean'], ['&&', '||', '&& !']),
      () => code`${this.key()} in ${this.of('object', scope)}`,
      () => code`std.objectHas(${this.of('object', scope)}, ${this.key()})`,
      () => code`std.member(${this.of('array', scope)}, ${this.of('number', scope)})`,
    ])();
  }

  private array(scope: Scope): Tree {
    const { random } = this;
    const array = (): Tree => this.of('array', scope);
    const withX = withVariable(scope, 'x', 'number');
    const withY = withVariable(withX, 'y', 'number');
    return random.pick([
      () => code`[${separated(random.some(0, 3, () => this.of('number', scope)))}]`,
      () => code`${array()} + ${array()}`,
      () => code`${array()}${this.slice()}`,
      () => code`[${this.of('number', withX)} for x in ${array()} if ${this.of('boolean', withX)}]`,
      () => code`[${this.of('number', withY)} for x in ${array()} for y in ${this.of('array', withX)}]`,
      () => code`std.${random.pick(['sort', 'set', 'uniq'])}(${array()}, function(x) ${this.of('number', withX)})`,
      () => code`std.${random.pick(['setUnion', 'setInter', 'setDiff'])}(std.set(${array()}), ${array()})`,
      () => code`std.map(function(x) ${this.of('number', withX)}, ${array()})`,
      () => code`std.filter(function(x) ${this.of('boolean', withX)}, ${array()})`,
      () =>
        code`local w = std.range(1, ${random.pick(['33', '130'])}); (w + ${array()})[-3:] + (${array()} + w + ${array()})[-2:]`,
    ])();
  }

  private object(scope: Scope): Tree {
    const { random } = this;
    const object = (): Tree => this.of('object', scope);
    return random.pick([
      () => this.literal(scope),
      () => code`${FULL_OBJECT} + ${this.literal(scope)}`,
      () => code`${object()} + ${this.literal(scope)}`,
      () => code`${object()} + ${object()}`,
      () => code`std.objectRemoveKey(${object()}, ${this.key()})`,
      () => code`std.mergePatch(${object()}, ${object()})`,
      () => code`std.${random.pick(['prune(', 'mapWithKey(function(k, v) v, '])}${object()})`,
      () => this.comprehension(scope),
      () => this.chain(object()),
    ])();
  }

  private inside(scope: Scope, rank: number): Scope {
    return { ...scope, selfRank: rank, rootRank: scope.rootRank < 0 ? rank : scope.rootRank };
  }

  private comprehension(scope: Scope): Tree {
    const inner = this.inside(withVariable(scope, 'k', 'string'), 0);
    const local = this.of('number', without(inner, 'v'));
    const value = this.of('number', withVariable(inner, 'v', 'number'));
    const keys = this.random.pick(['["n"]', '["n", "m"]', '["m", "k1"]', '[]']);
    return code`{ local v = ${local}, [k]${this.random.pick([':', '+:'])} ${value} for k in ${keys} }`;
  }

  private literal(outer: Scope): Tree {
    const { random } = this;
    const members: Tree[] = [];
    let scope = { ...outer, depth: outer.depth - 1 };
    if (random.chance(25)) {
      const type = random.pick(TYPES);
      members.push(code`local v = ${this.of(type, this.inside(without(scope, 'v'), 0))}`);
      scope = withVariable(scope, 'v', type);
    }
    for (const [rank, [name, type]] of FIELDS.entries()) {
      if (!random.chance(33)) continue;
      const condition = (): Tree => this.of('boolean', { ...outer, depth: 1 });
      const key = random.chance(85) ? name : code`[if ${condition()} then "${name}"]`;
      const operator = random.pick(['', '', '+']) + random.pick([':', ':', ':', ':', '::', ':::']);
      members.splice(
        random.below(members.length + 1),
        0,
        code`${key}${operator} ${this.of(type, this.inside(scope, rank))}`,
      );
    }
    if (random.chance(12)) {
      members.push(
        code`assert ${this.of('boolean', this.inside(scope, FIELDS.length))} || ${this.likely()} : "invariant"`,
      );
    }
    return code`{ ${separated(members)} }`;
  }
}
