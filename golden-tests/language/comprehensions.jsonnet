[x * 2 for x in [1, 2, 3] if x != 2]
[[x, y] for x in [1, 2] if x > 0 for y in [x, 3] if y != 2 if true]
[x for x in [[1, 2], [3]] for x in x]
std.length([error 'unused' for x in [1, 2]])
[1 for x in [error 'unused']]
[x, for x in []]
{ [k]: k + k for k in ['b', 'a'] }
{ [if k != 'a' then k]: 1 for k in ['a', 'b'] }
{ local v = k + w, [k]: v, local w = '!' for k in ['a', 'b'] }
{ a: 1 } + { [k]+: 1 for k in ['a', 'b'] }
{ a: 1 } + { [k]: [self.a, super.a, $.a] for k in ['b'] }
{ [x + y]: 0 for x in ['a', 'b'] for y in ['c'] if x != 'b' }
