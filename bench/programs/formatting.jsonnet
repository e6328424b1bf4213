// Configuration files as text: `%`, text blocks, the string functions and the manifesters.
local hosts = [
  {
    name: 'web-%04d' % index,
    zone: ['eu-west', 'us-east', 'ap-south'][index % 3],
    address: '10.%d.%d.%d' % [index % 4, std.floor(index / 250), index % 250 + 1],
    port: 8000 + index % 16,
    share: index % 8 / 8,
    tags: std.split('public,tls,tier-%d' % (index % 5), ','),
  }
  for index in std.range(1, 500)
];

local indent(text) = std.join('\n', ['  ' + line for line in std.split(std.rstripChars(text, '\n'), '\n')]);
local variable(name) = std.asciiUpper(std.strReplace(name, '-', '_'));
local server(host) = |||
  server {
    listen %(port)d;
    server_name %(name)s.%(zone)s.example.com;
    location / { proxy_pass http://%(address)s:%(port)d; }
  }
||| % host;

{
  'nginx.conf': 'http {\n%s\n}\n' % std.join('\n', [indent(server(host)) for host in hosts]),
  hosts: std.lines(['%-15s %-10s # %6.2f%% 0x%04x' % [host.address, host.name, host.share * 100, host.port] for host in hosts]),
  'hosts.env': std.lines(['%s=%s' % [variable(host.name), std.escapeStringBash(std.join(' ', host.tags))] for host in hosts]),
  'hosts.ini': std.manifestIni({ sections: { [host.name]: host for host in hosts } }),
  'hosts.yaml': std.manifestYamlDoc(hosts),
  'hosts.json': std.manifestJsonEx(hosts, '  '),
  tokens: { [host.name]: std.base64(host.name + ':' + std.md5(host.address)) for host in hosts },
}
