local fares = import 'fares.libsonnet';
local stops = import 'stops.json';

{
  fromHarbour: {
    [stop]: fares.between('Harbour', stop)
    for stop in std.objectFields(stops)
    if stop != 'Harbour'
  },
  smallPrint: importstr 'terms.txt',
}
