{
  name: std.extVar('season'),
  lastHour: if self.name == 'summer' then 23 else 20,
}
