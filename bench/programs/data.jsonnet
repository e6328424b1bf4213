// Reshaping an inventory with the standard library: sorts, sets, patches and a round trip through JSON.
local inventory = std.parseJson(std.toString([
  {
    name: 'node-' + index * 7919 % 10007,
    team: 'team-' + index % 23,
    cores: [2, 4, 8, 16][index % 4],
    ports: [1000 + index * step % 97 for step in std.range(1, 6)],
    labels: { rack: 'r' + index % 40, spot: if index % 3 == 0 then 'true', retired: null },
    disks: [{ size: 100 * disk, options: {} } for disk in std.range(1, index % 3)],
  }
  for index in std.range(1, 1000)
]));

local name(node) = node.name;
local patch = { labels: { rack: null, managed: 'true' }, monitoring: { interval: '30s' } };
local teams = {
  [team]: std.sort([node for node in inventory if node.team == team], name)
  for team in std.set([node.team for node in inventory])
};

std.mapWithKey(function(team, nodes) {
  cores: std.sum([node.cores for node in nodes]),
  ports: std.foldl(std.setUnion, [std.set(node.ports) for node in nodes], []),
  racks: std.uniq(std.sort([node.labels.rack for node in nodes])),
  nodes: { [node.name]: std.prune(std.mergePatch(node, patch)) for node in nodes },
}, teams)
