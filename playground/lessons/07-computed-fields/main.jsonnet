local station(name, platforms, hasLift=false) = {
  name: name,
  ['zone-' + std.asciiLower(name[0])]: true,
  [if platforms > 1 then 'footbridge']: {
    spans: platforms - 1,
  },
  [if hasLift then 'stepFree']: true,
};

[
  station('Harbour', 4, hasLift=true),
  station('Dunes', 1),
]
