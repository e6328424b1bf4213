[
  local a = a + 1; a,
  local a = b, b = if a then 1 else 2; a,
  local a = { [a]: 1 }; a,
  local a = [a], b = { b: b }, c = function() c, d = std.length(d), e = e % 2; [a, b, c, d, e],
  local twice = one + one, one = 1; twice,
  { local sum = $.x + $.y, [key]: sum for key in [] },
]
