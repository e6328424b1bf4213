{
  base: {
    name: error 'A train needs a name.',
    cars: 4,
    seatsPerCar:: 80,
    seats: self.cars * self.seatsPerCar,
    services: ['toilet'],
  },

  // Mixins
  doubled: { cars: super.cars * 2 },
  buffet: { cars+: 1, services+: ['buffet'] },
}
