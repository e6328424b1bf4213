// The parts from which programs of size `n` are put together. In each, `v` is the value so far and `i` the number of
// the step, from 1 to `n`. The names are how a program is reported and run again.

export type Parts = Readonly<Record<string, string>>;

export interface Family {
  /** The first value. Every start and step of a family keeps what its other parts rely on. */
  readonly starts: Parts;
  /** The next value. */
  readonly steps: Parts;
  /** A number that is not negative. */
  readonly reads: Parts;
  /** What is printed of the last value. */
  readonly summary: string;
}

/** Each has a number `count` and an object `data`. */
const object: Family = {
  starts: {
    small: '{ count: 0, data: {} }',
    wide: "{ ['b' + j]: j for j in steps } + { count: 0, data: {} }",
    folded: "std.foldl(function(o, j) o { ['b' + j]: j }, steps, { count: 0, data: {} })",
    medium: "std.foldl(function(o, j) o { ['b' + j]: j }, std.range(1, 250), { count: 0, data: {} })",
    parsed: "std.parseJson(std.toString({ count: 0, data: { ['b' + j]: j for j in steps } }))",
    removed: "std.objectRemoveKey({ count: 0, data: {}, spare: 1 }, 'spare')",
    asserting: '{ assert self.count >= 0, count: 0, data: {}, twice: 2 * self.count }',
  },
  steps: {
    append: "v { ['k' + i]: i }",
    prepend: "{ ['k' + i]: i } + v",
    surround: "{ ['l' + i]: i } + v + { ['k' + i]: i }",
    override: 'v { count: i }',
    cycle: "v { ['k' + i % 50]: i }",
    hide: "v { ['k' + i]:: i }",
    outer: 'v { count: v.count + 1 }',
    super: 'v { count: super.count + 1 }',
    self: "v { ['k' + i]: std.type(self.data) }",
    merge: "v { data+: { ['k' + i]: i } }",
    rebuild: "{ count: i, data: v.data { ['k' + i]: i } }",
    mixin: "v + ({ ['k' + i]: i } + { count: i } + { last: i })",
    remove: "std.objectRemoveKey(v { ['k' + i]: i }, 'k' + (i - 1))",
    patch: "std.mergePatch(v, { ['k' + i]: { port: i } })",
  },
  reads: {
    none: '0',
    count: 'v.count',
    has: "if std.objectHas(v, 'k' + i) then 1 else 0",
    absent: "if 'x' + i in v then 1 else 0",
    get: "std.length(std.toString(std.get(v, 'k' + std.ceil(i / 2), 0)))",
    length: 'std.length(v)',
    empty: 'if v == {} then 1 else 0',
    nested: "if std.objectHas(v.data, 'k' + i) then 1 else 0",
    extended: '(v { probe: self.count }).probe',
    underlaid: '({ probe: i } + v).probe',
  },
  summary: '[std.length(v), std.length(v.data), v.count]',
};

/** Each holds numbers, and at least two. */
const array: Family = {
  starts: {
    small: '[0, 1]',
    range: 'std.range(0, n)',
    mapped: 'std.map(function(j) 2 * j, std.range(0, n))',
    folded: 'std.foldl(function(a, j) a + [j], steps, [0])',
    leftwards: 'std.foldl(function(a, j) [n - j] + a, steps, [n])',
    parsed: 'std.parseJson(std.toString(std.range(0, n)))',
  },
  steps: {
    append: 'v + [i]',
    prepend: '[i] + v',
    surround: '[i] + v + [i]',
    queue: 'v[1:] + [i]',
    stack: '(v + [i, i])[:std.length(v) + 1]',
    rotate: 'v[1:] + v[:1]',
    insert: 'local half = std.floor(std.length(v) / 2); v[:half] + [i] + v[half:]',
    replace: 'local at = i % std.length(v); v[:at] + [i] + v[at + 1:]',
    removeAt: 'std.removeAt(v + [i, i], 1)',
    flatten: 'std.flattenArrays([v, [i]])',
    join: 'std.join([], [v, [i]])',
    same: 'v',
  },
  reads: {
    none: '0',
    length: 'std.length(v)',
    first: 'v[0]',
    last: 'v[std.length(v) - 1]',
    scattered: 'v[i * 7919 % std.length(v)]',
    empty: 'if v == [] then 1 else 0',
    rest: 'std.length(v[1:])',
    stride: 'std.length(v[0:6:2])',
    ordered: 'if v < [-1] then 1 else 0',
    member: 'if std.member(v, v[1]) then 1 else 0',
    doubled: '(v + v)[std.length(v)]',
  },
  summary: '[std.length(v), std.sum(v)]',
};

/** Each has at least two characters. `unit` is a few characters of one of the `ALPHABETS`. */
const string: Family = {
  starts: {
    small: 'unit',
    medium: 'std.repeat(unit, 60)',
    repeated: 'std.repeat(unit, n)',
    joined: "std.join(' ', [unit + j for j in steps])",
    folded: 'std.foldl(function(s, j) s + unit, steps, unit)',
    replaced: "std.strReplace(std.repeat(unit + '.', n), '.', '-')",
    formatted: "'<%s>' % std.repeat(unit, n)",
    parsed: 'std.parseJson(std.toString([std.repeat(unit, n)]))[0]',
    split: "std.split(std.repeat(unit, n) + ',', ',')[0]",
    manifested: "std.manifestJsonEx([unit for j in steps], '')",
  },
  steps: {
    append: 'v + unit + i',
    prepend: 'unit + i + v',
    surround: "'(' + v + unit",
    queue: 'v[1:] + unit',
    stack: '(v + unit)[:std.length(v) + 1]',
    insert: 'local half = std.floor(std.length(v) / 2); v[:half] + unit + v[half:]',
    format: "'%s%s' % [v, unit]",
    join: "std.join('/', [v, unit])",
    strip: "std.stripChars(' ' + v + unit + ' ', ' ')",
    same: 'v',
  },
  reads: {
    none: '0',
    length: 'std.length(v)',
    first: 'std.codepoint(v[0])',
    last: 'std.codepoint(v[std.length(v) - 1])',
    scattered: 'std.codepoint(v[i * 7919 % std.length(v)])',
    substr: 'std.length(std.substr(v, i, 5))',
    stride: 'std.length(v[0:6:2])',
    starts: 'if std.startsWith(v, unit) then 1 else 0',
    ends: 'if std.endsWith(v, unit) then 1 else 0',
    empty: "if v == '' then 1 else 0",
    equal: "if v + 'a' == v + 'b' then 1 else 0",
    ordered: "if v + 'a' < v + 'b' then 1 else 0",
  },
  summary: '[std.length(v), std.md5(v)]',
};

/** An evaluator may store each of these differently. */
const ALPHABETS: Parts = { ascii: 'abc', greek: 'αβγ', emoji: 'a🙂é' };

export const FAMILIES: Readonly<Record<string, Family>> = {
  object,
  array,
  ...Object.fromEntries(Object.keys(ALPHABETS).map((name) => [name, string])),
};

export function preludeOf(family: string): string {
  return family in ALPHABETS ? `local unit = '${ALPHABETS[family]}';\n` : '';
}

/** How the steps follow each other. Each gives the last value, having read those on the way. */
export const SHAPES: Parts = {
  fold: 'std.foldl(function(v, i) checked(step(v, i), i), steps, start)',
  recursion:
    'local go(v, i) = if i > n then v else go(checked(step(v, i), i), i + 1) tailstrict; go(start, 1) tailstrict',
  // Many values from one.
  fan: 'assert std.sum([read(step(start, i), i) for i in steps]) >= 0; step(start, n)',
  // A step is tried, read and discarded before the real one is taken.
  lookahead: 'std.foldl(function(v, i) assert read(step(v, i + 1), i) >= 0; step(v, i), steps, start)',
  // Every second step is discarded.
  backtrack:
    'std.foldl(function(v, i) local next = checked(step(v, i), i); if std.type(next) != "" && i % 2 == 0 then next else v, steps, start)',
  // All versions stay alive, and are read afterwards, the newest first.
  history: `local all = std.makeArray(n + 1, function(i) if i == 0 then start else step(all[i - 1], i));
  assert std.all([std.type(v) != '' for v in all]) && std.sum([read(all[n + 1 - i], i) for i in steps]) >= 0; all[n]`,
  // Six values grow from one, in turn.
  rivals: `std.foldl(function(vs, i) local next = checked(step(vs[0], i), i);
    assert std.type(next) != ''; [vs[1], vs[2], vs[3], vs[4], vs[5], next], steps, std.repeat([start], 6))[5]`,
};
