// Calls, closures and recursion: order services by their dependencies, and pack them on machines.
local random(seed) = seed * 48271 % 2147483647;
local compose(functions) = function(value) std.foldl(function(result, step) step(result), functions, value);
local scramble = compose([random, random, random]);

local services = std.makeArray(1000, function(id) {
  id: id,
  memory: 1 + scramble(id + 1) % 24,
  needs: if id < 8 then [] else std.set([scramble(id * 3 + edge) % std.floor(id / 4) for edge in [0, 1, 2]]),
});

local depth(id) = std.foldl(function(deepest, other) std.max(deepest, 1 + depth(other)), services[id].needs, 0);

local quicksort(items, key=function(item) item) =
  if std.length(items) <= 1 then items
  else
    local pivot = key(items[0]);
    local where(test) = std.filter(function(item) test(key(item)), items);
    quicksort(where(function(value) value < pivot), key)
    + where(function(value) value == pivot)
    + quicksort(where(function(value) value > pivot), key=key);

local place(machines, service, capacity=256, index=0) =
  if index == std.length(machines) then machines + [{ used: service.memory, ids: [service.id] }]
  else if machines[index].used + service.memory > capacity then place(machines, service, capacity, index + 1)
  else
    local machine = machines[index];
    machines[:index] + [{ used: machine.used + service.memory, ids: machine.ids + [service.id] }] + machines[index + 1:];

local waves = quicksort([{ id: service.id, wave: depth(service.id) } for service in services], function(item) item.wave);
{
  order: std.map(function(item) item.id, waves),
  machines: std.foldl(place, quicksort(services, key=function(service) -service.memory), []),
}
