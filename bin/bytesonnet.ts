import { runIfPlain } from './plain-call.ts';

const words = process.argv.slice(2);
// Any other word of letters alone is a command, or may be meant for one.
if (words[0] === 'eval') runIfPlain(words.slice(1), true);
else if (!/^[a-z]+$/i.test(words[0] ?? '')) runIfPlain(words, true);
require('./bytesonnet-in-full.ts');
