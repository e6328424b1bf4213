local stops = import 'stops.json';

{
  perKm: 0.25,

  between(from, to)::
    local km = std.abs(stops[to].km - stops[from].km);
    { km: km, price: km * $.perKm },
}
