{ a: 1, b: self.a + 1 } + { a: 10 }
{ a: 1 } { a: super.a + 1 } { a: super.a * 10 }
{ a: 1, b: self.a } + { a: 2, c: super.b }
{ a: 1, b: { a: 2, c: $.a, d: self.a } } + { a: 3 }
{ a: { b: 1 }, c: [1], d: 'x', e: 1 } + { a+: { c: 2 }, c+: [2], d+: 1, e+: 1, f+: 'new' }
{ a: { b: { c: 1 } } } + { a+: { b+: { d: super.c } } }
[x + y for x in [{ a: 1 }, { a:: 1 }, { a::: 1 }] for y in [{ a: 2 }, { a:: 2 }, { a::: 2 }, { a+: 2 }]]
{ a:: 1 } + ({ a::: 2 } + { a: 3 })
local m = { has: 'a' in super }; [m, { a:: 1 } + m, m + { a: 1 }]
local m = { n+: 1 }; { n: 0 } + m + m + (m + m)
{ local a = self.b, local c(x) = a + x, b: 1, d: c(1) } + { b: 5 }
local k = 'outer'; { local k = 'inner', [k]: k }
{ k: 'a', o: { [self.k]: 1, k: 'b' } }
{ f(x, y=self.n):: x + y, n: 1, r: self.f(1) } + { n: 2 }
{ assert self.a > 0, a: -1 } + { a: 1 }
({ assert self.a > 0 : 'a is ' + self.a, a: 1, b: 2 } + { a: 0 }).b
std.objectFields({ assert false, a: 1 })
{ a: 1 } + { assert super.a == 1, a: 2 }
{ a:: error 'unused', b: 1 }
{ a: 1 } + { b: [super['a'] for x in [1]], c: local f() = super.a; f() }
std.objectRemoveKey({ a: 1, b: self.a }, 'a')
{ a: 0 } + std.objectRemoveKey({ a: 1, b:: 2 }, 'a')
std.objectRemoveKey({ a:: 1 }, 'a') + { a: 2, b: 'a' in super }
local o = std.foldl(function(o, i) o { n: i, ['k' + i % 2]: self.n }, std.range(1, 600), {}); [o { n: 0 }, o, { z: 1 } + o]
