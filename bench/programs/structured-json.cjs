// node structured-json.cjs MODULE FILE: prints what that module's `build` makes of the file.

const { readFileSync } = require('node:fs');

const [modulePath, file] = process.argv.slice(2);
const built = require(modulePath).build(JSON.parse(readFileSync(file, 'utf8')));
console.log(JSON.stringify(built, null, 3));
