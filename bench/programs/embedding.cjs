// A program that embeds an evaluator, and makes many calls on one instance: `PACKAGE FROM ENTRY CALLS [LIBRARY_PATH...]`.
// The package is resolved from the file FROM. Each call gets its number as the top-level argument `call`.

const { readFileSync, writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');

const [name, from, entry, calls, ...libraryPaths] = process.argv.slice(2);
const library = createRequire(from)(name);
const snippet = readFileSync(entry, 'utf8');

function evaluator() {
  if (name === 'bytesonnet') {
    const vm = new library.VM({ libraryPaths });
    return (call) => vm.tlaCode('call', call).evaluateSnippet(snippet);
  }
  const jsonnet = new library.Jsonnet();
  for (const path of libraryPaths) jsonnet.addJpath(path);
  return (call) => jsonnet.tlaCode('call', call).evaluateSnippet(snippet);
}

async function main() {
  const evaluate = evaluator();
  const outputs = [];
  for (let call = 0; call < Number(calls); call++) outputs.push(await evaluate(`${call}`));
  writeFileSync(1, outputs.join(''));
}

main();
