// Grafana-style dashboards, from a library of chained builders.
local query(expression, legend) = { expr: expression, legendFormat: legend, datasource: { uid: '${datasource}' } };

local panel(title, type='timeseries') = {
  title: title,
  type: type,
  targets: [],
  fieldConfig: { defaults: { unit: 'short', custom: { fillOpacity: 10, lineWidth: 1 } }, overrides: [] },
  options: { legend: { displayMode: 'table', calcs: ['mean', 'max'] }, tooltip: { mode: 'multi' } },
  withUnit(unit):: self { fieldConfig+: { defaults+: { unit: unit } } },
  stacked():: self { fieldConfig+: { defaults+: { custom+: { stacking: { mode: 'normal' }, fillOpacity: 100 } } } },
  withThresholds(values):: self {
    fieldConfig+: { defaults+: { thresholds: { steps: std.mapWithIndex(
      function(index, value) { color: ['green', 'orange', 'red'][index], value: value }, values
    ) } } },
  },
  addTarget(target):: local id = std.char(65 + std.length(self.targets)); self { targets+: [target { refId: id }] },
  addTargets(targets):: std.foldl(function(result, target) result.addTarget(target), targets, self),
};

local dashboard(title) = {
  title: title,
  uid: std.md5(title)[:12],
  rows:: [],
  addRow(panels):: self { rows+:: [panels] },
  panels: std.flattenArrays(std.mapWithIndex(
    function(y, row)
      local width = std.floor(24 / std.length(row));
      [row[x] { id: y * 10 + x, gridPos: { x: x * width, y: y * 8, w: width, h: 8 } } for x in std.range(0, std.length(row) - 1)],
    self.rows
  )),
  templating: { list: [{ name: name, query: 'label_values(up, %s)' % name } for name in ['cluster', 'namespace']] },
};

local routeRow(service, route) =
  local selector = 'job="%s", route="%s", cluster=~"$cluster"' % [service, route];
  [
    panel(route + ' requests').withUnit('reqps').stacked().addTargets([
      query('sum(rate(requests_total{%s, code=~"%d.."}[5m]))' % [selector, class], class + 'xx')
      for class in [2, 3, 4, 5]
    ]),
    panel(route + ' latency').withUnit('ms').addTargets([
      query('histogram_quantile(0.%d, sum by (le) (rate(latency_bucket{%s}[5m])))' % [rank, selector], 'p' + rank)
      for rank in [50, 90, 99]
    ]),
    panel(route + ' errors', 'stat').withThresholds([null, 1, 5]).addTarget(query('errors:ratio{%s}' % selector, '')),
  ];

{
  [service + '.json']: std.foldl(
    function(result, route) result.addRow(routeRow(service, route)),
    ['/' + verb + '/' + noun for verb in ['get', 'list', 'put'] for noun in ['users', 'orders', 'items']],
    dashboard(std.asciiUpper(service[0]) + service[1:] + ' overview')
  )
  for service in ['service-' + index for index in std.range(1, 30)]
}
