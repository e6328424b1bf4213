local service = { name: 'web', ports: [{ number: 80 }, { label: 'tls' }] } + { zone: 'eu' };
local make(n) = if n == 0 then { leaf: true } else make(n - 1) + { depth: n };
function(i) [
  service.zone,
  service.nmae,
  service['tab\t"é\u00a0\u0001'],
  service[0],
  service.ports.first,
  service.ports[1].number,
  service.name.length,
  (if i then '' else []).x,
  i[null],
  1.5[0],
  make(3).leaf,
  make(3).width,
  { [i]: 1 }.anything,
  { a+: 1 }.a.b,
  -service.name,
  !service.ports,
  { assert {}.unchecked },
]
