/* A comment
     of two lines. */
function(size /* in GiB */ = 1)
assert size > 0 :
'positive';
local a = 1,
b =
2;
{
local twice(x) = x * 2,   // At the end.
assert self.kind != '' :
  'named',
      # On its own.
kind: if size > 10 then
'large'
else if size > 5
then 'medium' else
error 'small',
chain: std.
foo(a)
.bar(b)
+ super.chain,
has:: ('chain' in super) &&
!$.kind,
}


// The end.


