local scale(value, factor=2) = value * factor;
local either = if std.extVar('x') then function(a, b=1) a else function(c, d=1, e=2) c;
local constant() = 1;
[
  scale(),
  scale(1, 2, 3, (4)),
  scale(1, value=1),
  scale(1, power=3),
  scale(factor=3, value=1),
  scale(1, 2, assert true; 3),
  either(),
  either(1, 2, 3, 4),
  either(z=1),
  constant(1),
  constant()(),
  (if true then 'text' else [])(),
  (error 'none')(),
]
