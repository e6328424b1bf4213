function(call) {
  name: 'service-%d' % call,
  ports: [8000 + call + offset for offset in [0, 1]],
  url: 'http://%s:%d' % [self.name, self.ports[0]],
}
