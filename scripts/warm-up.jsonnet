// The build runs this to fill V8's code cache. It touches the parts of the language and of std that trees commonly do.
/* Its output does not matter. */
local base = {
  local name = 'web',
  assert self.port > 0 : 'no port',
  port: 80,
  hidden:: [1, 2.5, -3, null, true],
  labels: { name: name, "quoted\n\u00e9": @'verbatim' },
  greet(who='you', times=1):: 'hello %s %d %05.2f %%' % [who, times, 1.5],
};
local derived = base {
  port: super.port + $['hidden'][0],
  labels+: { [if 'port' in super then 'tier']: 'front', [null]: 1 },
  text: |||
    a text block
  |||,
} + { labels+: { zone: 'eu' } };
local words = std.split('b a c a', ' ');
local count(n) = if n <= 0 || !(n != 9) && n >= 1 then 0 else count(n - 1) tailstrict;

{
  derived: derived,
  greeting: derived.greet(times=2) + '%(port)s' % derived + 1 * 2 / 3 % 4,
  squares: { [word + i]: i for word in std.set(words) for i in std.range(1, 2) if word != 'c' },
  arrays: [[x for x in words][1:] + words, count(2), words == words, base.labels == {}, 'ab'[0], 'abc'[1:]],
  folded: std.foldl(function(total, word) total + word, std.map(std.asciiUpper, words), ''),
  lists: [
    std.filter(function(word) std.member(['a'], word), words),
    std.sort(words, function(word) word),
    std.flattenArrays([std.uniq(words), std.setUnion(['a'], ['b']), std.setDiff(['a'], ['b'])]),
    std.flatMap(function(word) [word], std.makeArray(1, function(i) i)),
    std.mapWithIndex(function(i, word) std.count(words, word) + std.max(i, 1), words),
    std.setMember('a', words) && std.all([std.isString(std.type(1))]),
  ],
  objects: [
    std.objectFields(derived) + std.objectValues(base),
    std.objectHas(derived, 'port') && std.objectHasAll(base, 'x'),
    std.mapWithKey(function(key, value) std.get(base, key, value), base),
    std.prune(std.mergePatch(base, { labels: { name: null } })),
  ],
  strings: [
    std.join('-', words) + std.toString(base) + std.length(words) + std.strReplace('a', 'a', 'b'),
    std.startsWith('ab', 'a') && std.endsWith(std.stripChars(' b', ' '), std.substr('ab', 1, 1)),
    std.manifestJsonEx(base, ' ') + std.manifestYamlDoc(derived) + std.escapeStringJson('"'),
    std.repeat('long ', 300) + std.md5('a') + std.base64('a') + std.parseInt('1'),
  ],
  parsed: [std.parseJson('{"a": [1]}'), std.parseYaml('a:\n  - b: "c"  # d\n  - [1, x]\ne: |\n  f\n')],
  imported: [(import '../package.json').name, importstr '../.npmrc'],
}
