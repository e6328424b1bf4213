std.mod(0.75, 0.75)
std.mod(b=0.75, a=0.75)
std.mod(0, 0.75)
std.mod((-2.5), 0.75)
std.mod(1e23, 0.75)
std.mod(null, 0.75)
std.mod("é", 0.75)
std.type(std.mod(error "argument", 0.75))
std.mod(0.75, 0)
std.mod(0.75, (-2.5))
std.mod(0.75, 1e23)
std.mod(0.75, null)
std.mod(0.75, "é")
std.type(std.mod(0.75, error "argument"))

std.format("%s and %s", ["a", "b"])
std.format(vals=["a", "b"], str="%s and %s")
std.format("", ["a", "b"])
std.format("%s", ["a", "b"])
std.format("%d", ["a", "b"])
std.format("%(a)s", ["a", "b"])
std.format("%(a)05.1f%(b)s", ["a", "b"])
std.format("%%", ["a", "b"])
std.format("é%5s", ["a", "b"])
std.format("%*d", ["a", "b"])
std.format("%", ["a", "b"])
std.format("%(a", ["a", "b"])
std.format("%z", ["a", "b"])
std.format(null, ["a", "b"])
std.format(1, ["a", "b"])
std.type(std.format(error "argument", ["a", "b"]))
std.format("%s and %s", [])
std.format("%s and %s", ["é", null, "😀"])
std.format("%s and %s", ["a", error "element"])
std.format("%s and %s", null)
std.format("%s and %s", 1)
std.type(std.format("%s and %s", error "argument"))

['%5d|%-5d|%05d|%+d|% d|%.3d' % std.repeat([n], 6) for n in [0, 42, -42, 1.9, -0.5]]
['%x|%#X|%o|%#o|%#06x' % std.repeat([n], 5) for n in [0, 255, -255, -1.5, 1e17]]
['%f|%.0f|%#.0f|%8.2f|%08.2f' % std.repeat([n], 5) for n in [0, 0.5, 2.5, 1.005, -0.001, 1e21]]
['%e|%.2E|%g|%#g|%.3G' % std.repeat([n], 5) for n in [0, 1, 9999, 0.0001, 0.00001, 1e6, -123456.789, 1e100]]
'%d' % 1e23
'%c%c|%3c' % [128512, 'é', 65]
'%c' % 'ab'
'%*.*f|%-*s|' % [8, 2, 3.14159, 4, '😀']
'%(a)s %(b)03d %(a)s' % { a:: [1], b: 7, c: error 'unused' }
'%(a)s' % {}
'%(a)*d' % { a: 1 }
'%(a).*f' % { a: 1 }
'%s' % [1, 2]
'%s %s' % [1]
'%d' % 'a'
'%ld %5%' % 1
'%.400f' % 1
