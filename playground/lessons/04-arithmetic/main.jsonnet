local km = 42;
local minutes = 35;

{
  speed: km / minutes * 60,
  isSlow: self.speed < 80 && km > 10,
  doorMask: 1 << 3 | 1,

  platform: 'Platform ' + 2,
  route: ['Harbour', 'Market'] + ['Dunes'],
  train: { cars: 2, buffet: false } + { cars: 4 },

  hasBuffetField: 'buffet' in self.train,
  isUsual: self.train == { buffet: false, cars: 4 },

  departs: '%02d:%02d' % [7, 65 % 60],
  board: '%(departs)s from %(platform)s' % self,
}
