// The builtins that reach outside the program.

import type { Builtins } from '../vm/machine/builtin.ts';
import type { CallSite } from '../vm/machine/calls.ts';
import { currentContext } from '../vm/machine/context.ts';
import { force } from '../vm/machine/laziness.ts';
import { fail } from '../vm/values/failure.ts';
import { asString, type Value } from '../vm/values/values.ts';

export const environment: Builtins = {
  'extVar(x)': (name: Value) => {
    const variable = currentContext().externalVariable(asString(name));
    return variable === undefined ? fail(`Undefined external variable: ${name}`) : force(variable);
  },

  'native(x)': (name: Value) => currentContext().native(asString(name)),

  // There is no site when another builtin makes the call.
  'trace(str, rest, @site)': (message: Value, rest: Value, site?: CallSite) => {
    const source = site?.unit.source;
    const place = site === undefined ? '<std>:0' : `${source?.name}:${source?.position(site.start).line}`;
    currentContext().trace(`TRACE: ${place} ${asString(message)}`);
    return rest;
  },
};
