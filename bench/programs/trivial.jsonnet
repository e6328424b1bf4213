{ greeting: 'Hello, ' + self.name, name:: 'world' }
