import type { Session } from '../../vm/session/session.ts';
import type { VM } from '../vm.ts';

/** Runs `work` as one evaluation of the VM: with its variables and limits, and free to force values. */
export function inSession<Result>(vm: VM, work: (session: Session) => Result): Result {
  let result: Result;
  const program = (session: Session): null => {
    result = work(session);
    return null;
  };
  return vm.run(program, { consumer: () => () => {}, result: () => result });
}
