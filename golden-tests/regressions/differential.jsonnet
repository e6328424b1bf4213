// The least and the greatest are found with every element computed, in turn with the keys.
std.minArray([1, error 'element'], function(x) 0)
std.maxArray([error 'element'], function(x) error 'key')
std.maxArray([{}, {}, error 'element'])

// A width from the values is looked at after the value.
'%*d' % ''
'%*d' % ['a', null]
'%*d' % []
'%*%' % []
'%*s' % [error 'width', error 'value']

// The place of a fault in Base64.
std.base64Decode('aG==aGk=')
std.base64Decode('aG=\n')
std.base64Decode('aG=k')
std.base64Decode('aGk\n')

// A negative step is reported before a target without a length.
std.slice(null, null, 2, -1)
std.slice(null, '', 2, -1)

// The documents come before the end marker.
std.manifestYamlStream([error 'document'], false, error 'marker')

// A value that is aligned left is computed before its width.
'%(a)-*c' % {}
'%(a)-*c' % { a: 65 }
'%-*s' % [error 'width', error 'value']
'%-*s' % []

// A precision that is no number.
'%.*x' % ['a', 1]
'%.*f' % ['a', 1]
'%.*d' % [null, 1]

// Infinity and NaN, which a sum lets in.
local infinity = std.sum([1e308, 1e308]); [std.sum([infinity, -infinity]), std.pow(0.5, infinity), std.pow(-1, infinity)]
std.pow(2, std.sum([1e308, 1e308]))
std.sin(std.sum([1e308, 1e308]))
local infinity = std.sum([1e308, 1e308]); [std.atan2(infinity, infinity), std.sign(std.sum([infinity, -infinity]))]
local infinity = std.sum([1e308, 1e308]); std.hypot(infinity, infinity)

// Keys that Go reads as hexadecimal fractions.
std.manifestYamlDoc({ '0X1p2': 1, '0x.8p-1': 2, '0X1': 3, '0X1p9999': 4, '0X_1p1': 5 }, quote_keys=false)

// Of two removals in a row, reading heeds only the upper.
std.objectRemoveKey({ a: 'lower' } + std.objectRemoveKey({ a: 'removed' }, 'a'), 'b')
std.objectRemoveKey({ a: 'lower' } + std.objectRemoveKey({ a: 'removed' }, 'a'), 'b') + { c: super.a }
std.objectRemoveKey(std.objectRemoveKey({ a: 1, b: 2 }, 'a'), 'b').a
