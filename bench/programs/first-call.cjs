// A program that makes one call of the library: `FROM [-J LIBRARY_PATH]... ENTRY`. The package is resolved from the file FROM.

const { writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');

const [from, ...words] = process.argv.slice(2);
const entry = words.pop();
const { VM } = createRequire(from)('bytesonnet');
writeFileSync(1, new VM({ libraryPaths: words.filter((word) => word !== '-J') }).evaluateFile(entry));
