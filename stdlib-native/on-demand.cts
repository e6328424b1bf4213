// The parts that bring a library with them. `require` is the one way to load a module late and yet synchronously.

export = {
  loadDigests: (): typeof import('./digests.ts') => require('./digests.ts'),
  loadYaml: (): typeof import('./yaml/decode.ts') => require('./yaml/decode.ts'),
};
