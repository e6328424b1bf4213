// Objects, arrays and strings grown at either end, by fold and by recursion, and used between the steps.
// Each needs only about n steps.
//   jsonnet -s 10000000 -A trap=array-fold-read-last --tla-code n=200000 growth.jsonnet
function(trap=null, n=0)
  local steps = std.range(1, n);
  local fold(step, start) = std.foldl(step, steps, start);
  local foldRight(step, start) = std.foldr(function(i, value) step(value, i), steps, start);
  // `descend` grows the value on the way down, in a lazy accumulator; `ascend` on the way back.
  local descend(step, value, i=1) = if i > n then value else descend(step, step(value, i), i + 1);
  local ascend(step, start, i=n) = if i == 0 then start else step(ascend(step, start, i - 1), i);
  local total(o) = std.sum(std.objectValues(o));
  local last(sequence) = sequence[std.length(sequence) - 1];
  local traps = {
    'object-descent': total(descend(function(o, i) o { ['k' + i]: i }, {})),
    'object-ascent-leftwards': total(ascend(function(o, i) { ['k' + i]: i } + o, {})),
    'object-foldr': total(foldRight(function(o, i) o { ['k' + i]: i }, {})),
    'object-fold-read-previous': total(fold(function(o, i) o { ['k' + i]: o['k' + (i - 1)] + 1 }, { k0: 0 })),
    'object-fold-read-first': total(fold(function(o, i) if o.k0 == 0 then o { ['k' + i]: i }, { k0: 0 })),
    'object-fold-measured': total(fold(function(o, i) o { ['k' + std.length(o)]: i }, {})),
    'object-leftwards-membership': total(fold(function(o, i) if 'k' + i in o then o else { ['k' + i]: i } + o, {})),
    'object-both-ends': total(fold(function(o, i) { ['a' + i]: i } + o + { ['z' + i]: i }, {})),
    'object-counters': total(fold(function(o, i) local k = 'k' + i % 100; o { [k]: std.get(o, k, 0) + 1 }, {})),
    'object-merged-array': std.sum(fold(function(o, i) o { items+: [i] }, { items: [] }).items),
    'array-descent': std.sum(descend(function(a, i) a + [i], [])),
    'array-ascent-leftwards': std.sum(ascend(function(a, i) [i] + a, [])),
    'array-fold-read-last': std.sum(fold(function(a, i) a + [last(a) + 1], [0])),
    'array-leftwards-read-first': std.sum(fold(function(a, i) [a[0] + 1] + a, [0])),
    'array-fold-measured': std.sum(fold(function(a, i) if std.length(a) < i then a + [i], [])),
    'array-both-ends-read-middle': std.sum(fold(function(a, i) if a[i - 1] == 0 then [i] + a + [i], [0])),
    'array-fold-branching': std.sum(fold(function(a, i) if last(a + [0]) == 0 then a + [i], [])),
    'array-queue': std.sum(fold(function(a, i) a[1:] + [a[0] + 1], steps)),
    'array-stack': std.sum(fold(function(a, i) (a + [i, 0])[:i], [])),
    'array-slice-from-end': local sum(a) = if a == [] then 0 else last(a) + sum(a[:std.length(a) - 1]); sum(steps),
    'string-descent': std.length(descend(function(s, i) s + 'ab', '')),
    'string-ascent-leftwards': std.length(ascend(function(s, i) 'é😀' + s, '')),
    'string-fold-measured': std.length(fold(function(s, i) if std.length(s) < 2 * i then s + 'ab', '')),
    'string-fold-measured-astral': std.length(fold(function(s, i) if std.length(s) < 2 * i then s + 'é😀', '')),
    'string-fold-read-last': std.length(fold(function(s, i) if last(s) == 'b' then s + 'ab', 'b')),
    'string-fold-read-last-astral': std.length(fold(function(s, i) if last(s) == '😀' then s + 'é😀', '😀')),
    'string-leftwards-read-first': std.length(fold(function(s, i) if s[0] == 'a' then 'ab' + s, 'a')),
    'string-slice-recursion':
      local sum(s) = if s == '' then 0 else std.codepoint(s[0]) + sum(s[1:]); sum(std.repeat('a', n)),
    'string-slice-recursion-astral':
      local sum(s) = if s == '' then 0 else std.codepoint(s[0]) + sum(s[1:]); sum(std.repeat('😀', n)),
    'string-windows-astral':
      local s = std.repeat('é😀', n); std.length([i for i in steps if std.substr(s, 2 * i - 2, 2) == 'é😀']),
  };
  if trap == null then std.objectFields(traps) else traps[trap]
