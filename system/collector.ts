import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** V8 hands out `gc` only to contexts made while a flag is set. Another thread may clear it meanwhile. */
export function garbageCollector(): () => void {
  const find = (): (() => void) | undefined => runInNewContext('globalThis.gc');
  let collect = find();
  while (collect === undefined) {
    setFlagsFromString('--expose-gc');
    collect = find();
    setFlagsFromString('--no-expose-gc');
  }
  return collect;
}
