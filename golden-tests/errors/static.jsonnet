x
local a = b; 1
if false then x else 1
self
$
super.a
'a' in super
{ [self.a]: 1 }
{ a: super }
{ a: 1, a: 2 }
{ a: 1, 'a': 2 }
{ local a = 1, local a = 2 }
local a = 1, a = 2; a
local f(a) = a; f(a=1, 2)
{ f(x)+: 1 }
{ a: 1 for x in [] }
{ [x]: 1, [x]: 2 for x in [] }
{ [x]:: 1 for x in [] }
{ assert true, [x]: 1 for x in [] }
[1, 2 for x in []]
[x for x in [1] 2]
[1 2]
{ a 1 }
{ a: 1 b: 2 }
(1
1 +
1 2
a.1
[1][]
[1][1:2:3:4]
if true 1
local a = 1 a
local 1 = 1; 1
local if = 1; 1
function(1) 1
assert true 1
import 1
import 'a' + 'b'
1 === 1
1.
1e
01
1__0
'abc
"é😀" x
'\q'
'\u12'
@'abc
/* abc
||| abc
`
