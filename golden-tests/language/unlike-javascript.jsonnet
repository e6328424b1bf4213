// Numbers have 17 digits, and integers all of theirs.
[0.1, 0.1 + 0.2, 1 / 3, 1e-5, 0.0001, 1e21, 1e23, 9007199254740993, 5e-324, -0, 0 * -1, 1.5e300]
['' + 0.1, '' + 1e21, '' + -0, std.manifestJson(0.1), std.manifestYamlDoc(1e-7), std.manifestPython(0.1)]
[std.pow(2, -25), 1 + std.pow(2, -17), 3 * std.pow(2, -24)]

// Strings are counted and ordered by code point.
local s = 'a😀b'; [std.length(s), s[1], s[2], s[1:], s[::2], std.stringChars(s), std.findSubstr('b', s), '%4s' % s]
['\uffff' < '😀', std.sort(['😀', '\uffff', 'z']), { '😀': 1, '\uffff': 2 }]
local s = std.repeat('é😀', 600) + 'x'; [std.length(s), s[1199:], ('y' + s)[2], s + 'a' < s + 'b']
[std.char(55357) + std.char(56832), '\u007f\u0080\u009f\u00a0\u2028']
[std.asciiUpper('ßéa'), std.trim('\ufeffa\u0085'), std.strReplace('ab', 'a', '$&$$')]

// No key is special.
{ '10': 1, '9': 2, '-1': 3, a: 4, '': 5 }
{ __proto__: 1, constructor: 2, toString: 3 }
['__proto__' in {}, 'constructor' in {}, std.objectHas({}, 'toString'), 'hasOwnProperty' in std]
{}.constructor
[std.parseJson('{"__proto__": {"a": 1}}'), std.parseYaml('__proto__: 1'), std.mergePatch({}, { __proto__: 1 })]

// Bitwise operators work on 64 bits.
[1 << 31, 1 << 32, 1 << 53, 1 << 63, 1 << 64, 3 << 62, -1 >> 40, 4294967296 >> 1, -0 << 1]
[4294967296 | 1, 4294967297 & 4294967296, -1 ^ 4294967296, 1.9 | 0, -1.9 | 0, ~4294967296]

// YAML is version 1.1.
std.parseYaml('[yes, No, on, ~, 010, 0x1F, 1_000, 1e3, 0b11, "yes", 1:30, 2001-01-01]')
