local unused = error 'Nothing reads this.';

local seatsPerCar(kind) =
  if kind == 'local' then 80
  else if kind == 'sleeper' then 24
  else error 'Unknown kind of train: ' + kind;

local train(kind, cars) =
  assert cars > 0 : 'A train needs a car.';
  {
    assert self.metres <= 200 : 'Too long for the platform.',
    metres: cars * 25,
    seats: cars * seatsPerCar(kind),
  };

{
  day: train('local', 4),
  night: train('sleeper', std.trace('counting cars', 6)),
}
