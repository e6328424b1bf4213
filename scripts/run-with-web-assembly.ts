// Runs a script from source with the WebAssembly modules that the bundles have: `THIS SCRIPT [ARGUMENT...]`.

import { resolve } from 'node:path';
import { buildBinaries } from './web-assembly.ts';

buildBinaries().then((binaries) => {
  Object.assign(globalThis, binaries);
  process.argv.splice(1, 1);
  require(resolve(process.argv[1]));
});
