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
