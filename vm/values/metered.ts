// For tests: counts the work of an evaluation in the VM's own fuel, which is the same on any machine, under any load.

import { fail } from './failure.ts';
import { meter, type Supervisor } from './fuel.ts';

export interface Metered<Result> {
  readonly result: Result;
  /** About one for each block that ran, and for each element that a builtin looked at. */
  readonly work: number;
}

/** Runs `action`. Any evaluation in it fails once the work of all together passes `budget`, so none can hang. */
export function metered<Result>(budget: number, action: () => Result): Metered<Result> {
  let work = 0;
  let fuel = 0;
  const supervisor: Supervisor = {
    observer: null,
    check: () => (work > budget ? fail(`The work has passed its budget of ${budget}.`) : 1024),
  };
  const before = Object.getOwnPropertyDescriptors(meter);
  // A session installs a supervisor of its own, and empties the meter as it begins and ends.
  Object.defineProperties(meter, {
    supervisor: { get: () => supervisor, set: () => {} },
    fuel: {
      get: () => fuel,
      set: (level: number) => {
        if (level < fuel && (level !== 0 || fuel === 1)) work += fuel - level;
        fuel = level;
      },
    },
  });
  try {
    const result = action();
    return { result, work };
  } finally {
    Object.defineProperties(meter, before);
  }
}
