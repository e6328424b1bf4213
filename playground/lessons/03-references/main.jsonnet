{
  operator: 'Bay Railways',
  'head office': 'Harbour',

  coast: {
    local line = self,

    stops: ['Harbour', 'Market', 'Dunes', 'Lighthouse'],
    origin: self.stops[0],
    express: self.stops[::2],
    sign: {
      code: line.origin[0:3],
      onwards: line.stops[1:],
      runBy: $.operator,
    },
  },

  lostProperty: $['head office'],
}
