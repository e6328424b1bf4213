local idle = 1, busy = 2;
local helper(x) = x;
local lonely(n) = lonely(n);
local onlyAsserted = 3;
{
  local member = busy,
  local method(y) = y,
  assert onlyAsserted > 0,
  shadowed: local a = 1; local a = 2; a,
  parameters(ignored):: [1 for each in []],
  built: { local spare = key, [key]: 'é' + (local late = 1; 2) for key in ['k'] },
}
