local trains = import 'trains.libsonnet';

{
  day: trains.base { name: 'Gull' } + trains.doubled,

  night: trains.base {
    name: 'Owl',
    cars: 6,
    seatsPerCar::: 24,
    services+: ['bedding'],
  } + trains.buffet,
}
