error 'plain'
error { a: [1, 'é'] }
error null
error error 'inner'
assert false; 1
assert false : [1]; 1
assert 1; 1
{ assert false }
{ assert null }
if 1 then 2
if 1 then 2 else error 'unused'
1 && true
true && 1
false || 'a'
!1
-'a'
~null
1 + null
null + 1
[] + {}
{} + []
'a' + std.id
1 - 'a'
1 / 0
1 % 0
[] % 1
1e308 * 10
1e999
std.sqrt(-1)
1 << -1
9007199254740992 & 1
1 < 'a'
{} < {}
[1] < ['a']
std.id == std.id
1 in {}
'a' in []
[1][1]
[1][-1]
[1]['a']
'a'[1]
''[0]
{}.a
{}[1]
null.a
true[0]
std.id.a
[1][::0]
[1][::-1]
{}[1:]
1(2)
(function(a) a)()
(function(a) a)(1, 2)
(function(a) a)(b=1)
(function(a) a)(1, a=1)
std.length()
std.length(1, 2)
[std.id]
{ [1]: 1 }
{ a: 1, ['a']: 2 }
{ [k]: 1 for k in ['a', 'a'] }
{ [k]: 1 for k in [1] }
[x for x in 'abc']
[x for x in [1] if 1]
{ a: super.a }
{} + { a: super.a }
{ a: 1 } + { a+: [] }
{ b: error 'second', a: error 'first' }
(error 'left') + (error 'right')
local a = a; a
{ a: self.a }
local f(n) = 1 + f(n + 1); f(0)
local o = { a: o }; o
