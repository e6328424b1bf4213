{ name: 'library', file: std.type(std.thisFile), unused:: error 'never' }
