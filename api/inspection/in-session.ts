import { forgetSharedLayers } from '../../vm/objects/construct.ts';
import type { Session } from '../../vm/session/session.ts';
import type { VM } from '../vm.ts';

const knownSessions = new WeakSet<Session>();

/** Runs `work` as one evaluation of the VM: with its variables and limits, and free to force values. */
export function inSession<Result>(vm: VM, work: (session: Session) => Result): Result {
  let result: Result;
  const program = (session: Session): null => {
    // A workspace replaces a VM in order to free the old versions of edited files.
    if (!knownSessions.has(session)) forgetSharedLayers();
    knownSessions.add(session);
    result = work(session);
    return null;
  };
  return vm.run(program, { consumer: () => () => {}, result: () => result });
}
