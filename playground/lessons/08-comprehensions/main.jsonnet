local stops = [
  { name: 'Harbour', km: 0, staffed: true },
  { name: 'Dunes', km: 17, staffed: false },
  { name: 'Lighthouse', km: 42, staffed: true },
];

{
  ticketOffices: [s.name for s in stops if s.staffed],

  departures: [
    '%02d:%02d' % [hour, minute]
    for hour in std.range(7, 8)
    for minute in [0, 30]
  ],

  distances: {
    [a.name + ' to ' + b.name]: b.km - a.km
    for a in stops
    for b in stops
    if a.km < b.km
  },
}
