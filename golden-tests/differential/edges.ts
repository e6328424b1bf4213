// Small programs that try one call, operator or template on values at the edges.

import type { Random } from './random.ts';
import { MISFITS, SAMPLES } from './samples.ts';
import { STD_FUNCTIONS } from './signatures.ts';
import { code, separated, type Tree } from './tree.ts';

const OPERATORS = '+ - * / % < <= > >= == != & | ^ << >> && || in'.split(' ');

/** A sample of the kind, or now and then of another type. */
function sample(random: Random, kind: string): Tree {
  if (random.chance(5)) return `(${random.pick(MISFITS)})`;
  if (kind === 'number' && random.chance(30)) return `(${random.below(2e6) - 1e6}e${random.below(24) - 14})`;
  return random.pick(SAMPLES[kind]);
}

export function stdCall(random: Random): Tree {
  const { callee, parameters } = random.pick(STD_FUNCTIONS);
  const positional: Tree[] = [];
  const named: Tree[] = [];
  let byName = false;
  for (const { name, kinds, optional } of parameters) {
    const isOmitted = optional && random.chance(50);
    byName ||= isOmitted || random.chance(10);
    if (isOmitted) continue;
    const value = sample(random, random.pick(kinds));
    if (byName) named.splice(random.below(named.length + 1), 0, code`${name}=${value}`);
    else positional.push(value);
  }
  const call = code`${callee}(${separated([...positional, ...named])})`;
  // These force only the surface of the result, which shows what the function leaves for later.
  return random.chance(25)
    ? code`local r = ${call}; if std.isArray(r) || std.isObject(r) then std.length(r) else r`
    : call;
}

export function operation(random: Random): Tree {
  const kind = random.pick(['number', 'number', 'number', 'count', 'string', 'array', 'object']);
  const operand = (): Tree => sample(random, kind);
  if (kind === 'number' && random.chance(10)) return code`${random.pick(['-', '+', '~', '!'])}${operand()}`;
  if (kind === 'number' || kind === 'count')
    return code`${operand()} ${random.pick(OPERATORS.slice(0, 16))} ${operand()}`;
  if (random.chance(20)) return code`${operand()}[${sample(random, kind === 'object' ? 'key' : 'count')}]`;
  return code`${operand()} ${random.pick(random.chance(10) ? OPERATORS : ['+', '==', '!=', '+', '<'])} ${operand()}`;
}

export function formatting(random: Random): Tree {
  const byKey = random.chance(20);
  const values: Tree[] = [];
  const amount = (): string => {
    if (!random.chance(byKey ? 2 : 15)) return random.pick(['', '', '0', '1', '2', '5', '12', '17', '25']);
    if (!byKey) values.push(sample(random, 'count'));
    return '*';
  };
  const directives = random.some(1, 2, (position) => {
    const flags = random.some(0, 2, () => random.pick([...'#0- +'])).join('');
    const size = amount() + (random.chance(50) ? `.${amount()}` : '') + (random.chance(3) ? 'l' : '');
    const letter = random.pick([...'diuoxXeEfFgGgcss%']);
    const kind = letter === 's' ? random.pick(['string', 'number', 'array']) : letter === 'c' ? 'point' : 'number';
    if (letter !== '%') values.push(byKey ? code`k${`${position}`}: ${sample(random, kind)}` : sample(random, kind));
    return `%${byKey ? `(k${position})` : ''}${flags}${size}${letter}|`;
  });
  if (random.chance(2)) values.pop();
  return byKey
    ? code`"${separated(directives, '')}" % { ${separated(values)} }`
    : code`"${separated(directives, '')}" % [${separated(values)}]`;
}
