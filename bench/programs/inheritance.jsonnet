// A CI matrix from stacked mixins: late binding, `super`, `+:`, hidden fields and assertions.
local job = {
  local this = self,
  tags:: [],
  minutes:: 10,
  name: std.join('-', self.tags),
  timeout: self.minutes + 'm',
  environment: { CI: 'true', JOB: this.name },
  packages: {},
  setup: [],
  run: [['make', 'JOBS=' + this.resources.cores]],
  resources: { cores: 2, memory: self.cores * 2 + 'Gi' },
  assert self.minutes <= 600 : 'too slow: ' + self.name,
};

local tagged(tag) = { tags+:: [tag] };
local slower(factor) = { minutes:: super.minutes * factor };
local needs(package, version) = { packages+: { [package]: version }, setup+: [['install', package]] };

local systems = [
  tagged('linux') + needs('gcc', '13') + { environment+: { CC: 'gcc' } },
  tagged('darwin') + needs('xcode', '15') + slower(2) + { environment+: { CC: 'clang' } },
  tagged('windows') + needs('msvc', '2022') + slower(3) + { run: [['cmd', '/c'] + step for step in super.run] },
];
local processors = [tagged(name) { environment+: { ARCH: name } } for name in ['amd64', 'arm64', 'riscv64']];
local runtimes = [tagged('jdk' + version) + needs('jdk', '' + version) for version in [11, 17, 21, 25]];
local modes = [
  tagged('release'),
  tagged('debug') + slower(2) + { environment+: { CFLAGS: '-g -DJOB=' + self.JOB } },
  tagged('coverage') + needs('lcov', '2') + slower(3) + { run+: [['upload', $.name + '.info']], name: 'nightly-' + super.name },
];
local shards = [
  tagged('shard' + shard) { resources+: { cores: super.cores + shard % 3 }, run+: [['test', '--shard=' + shard]] }
  for shard in std.range(1, 16)
];

local cross(jobs, mixins) = [base + mixin for base in jobs for mixin in mixins];
{ [built.name]: built for built in std.foldl(cross, [systems, processors, runtimes, modes, shards], [job]) }
