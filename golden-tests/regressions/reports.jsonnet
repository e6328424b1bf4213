[0.3, std.toString(0.3), std.manifestJsonMinified(0.3), std.manifestYamlDoc(0.3)]
[3e19, 1e22, 1e23]
std.pow(2, 53) & 1
'load=%g' % (4 - 4)
'%.2e' % 9999
'[%4s]' % '𝄞'
local s = 'a𝄞b'; [std.length(s), s[2], std.codepoint(s[1]), s[1:2]]
std.map(std.codepoint, std.objectFields({ '𝄞': 1, 'ｚ': 2, z: 3 }))
std.base64('ñ')
std.escapeStringJson(std.char(127) + std.char(133) + 'ü')
{ overrides: std.parseYaml('') }
std.parseYaml('x: 3\ny: 4\noff: 5')
std.manifestYamlDoc({ motd: '  hi\nthere\n\n' })
std.manifestYamlDoc({ svc: { port: error 'port unset' } })
local unused = import 'base' + '.libsonnet'; 'parsed'
local first(a, b) = a; local go(n, sum) = if n == 0 then sum else go(n - 1, first(sum + 2, error 'forced')) tailstrict; go(2000, 0)
{ cpu: 2 } + { pick:: 'cpu', twice: 2 * super[$.pick] }
std.objectHas({ token:: 'a' } + { token: 'b' }, 'token')
{ tags: ['a'] } + std.objectRemoveKey({ tags+:: ['b'] } + { id: 7 }, 'tags') + { tags+: ['c'] }
local days = ['mo', 'tu', 'we']; [std.removeAt(days, 1), days]
local o = std.foldl(function(acc, n) acc { ['k' + n]: n }, std.range(1, 3000), {}); std.sum(std.objectValues(o))
std.foldl(function(acc, n) acc + acc + { last: n }, std.range(1, 20), {})
