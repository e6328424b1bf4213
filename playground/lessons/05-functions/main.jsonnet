local fare(km, perKm=0.25, minimum=2) =
  std.max(minimum, km * perKm);

// A function that makes functions.
local discount(share) = function(price) price * (1 - share);
local forChild = discount(0.5);

{
  short: fare(3),
  long: fare(40),
  firstClass: fare(40, perKm=0.5),
  children: std.map(forChild, [self.short, self.long]),

  code(station):: std.asciiUpper(station[:3]),
  destination: self.code('Lighthouse'),
}
