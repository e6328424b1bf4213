

local f(a,
 b = 2) = a, g(
   a, b) = b;
{flat: [1,2,3,], broken: [1,
2], empty: [
], nested: [[[
1]]], late: [1
, 2
,],
calls: [f(1,
2), f(
1, b = 2), g({
a: 1}, 2) tailstrict],




squares: [x * x, for x in [1,2]
if x > 1], keyed: {[k]: 1, for k in ['a']},
slices: [self.flat[1::], self.flat[::2], self.flat[:]],
wrapped: ((1 +
2)) * (((3)))}
