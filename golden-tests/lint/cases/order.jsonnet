// go-jsonnet's findings here depend on what it has seen before.
local left = { a: 1 }, right = { b: 2 }, apart = { c: 3 };
local pair = [1, { d: 4 }];
function(i) [
  if i then left else right,
  left.b,
  right.a,
  apart + left,
  apart.a,
  pair[0],
  pair[i].d,
]
