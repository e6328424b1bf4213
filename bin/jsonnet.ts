import { runIfPlain } from './plain-call.ts';

runIfPlain(process.argv.slice(2), false);
require('./jsonnet-in-full.ts');
