// One run of `bytesonnet build`.

import { colorsErrors, isInteractive } from '../../system/terminal.ts';
import type { BuildOptions } from '../../workspace/build/options.ts';
import { Progress } from './build-progress.ts';

const loadBuilder = (): typeof import('../../workspace/build/builder.ts') =>
  require('../../workspace/build/builder.ts');
const loadWatch = (): typeof import('../../workspace/build/watch.ts') => require('../../workspace/build/watch.ts');

/** In entries evaluated. */
const LONG_BUILD = 256;

/** Returns the exit code. With `watch` it never does, and `report` gets the faults that would have ended it. */
export async function runBuild(
  options: BuildOptions,
  watch: boolean,
  report: (error: unknown) => void,
): Promise<number> {
  const progress = new Progress(isInteractive() && process.env.TERM !== 'dumb');
  let evaluated = 0;
  const builder = new (loadBuilder().Builder)({
    ...options,
    errorStyle: { color: colorsErrors() },
    onTrace: (line) => progress.say(`${line}\n`),
    onEntry: (result, done, total) => {
      if (!result.cached && ++evaluated === LONG_BUILD) restrainHeap();
      progress.entry(result, done, total);
    },
  });
  const check = options.check === true;
  if (!watch) {
    const result = await builder.run();
    progress.summary(result, check);
    return result.ok ? 0 : 1;
  }

  // Most events change nothing that matters, and call for no word.
  let last: string | null = null;
  const rebuild = async (): Promise<void> => {
    const before = last;
    try {
      const result = await builder.run();
      last = `${result.entries.length} entries, ${check ? result.pruned.length : 0} orphans`;
      if (last === before && result.entries.every(({ cached }) => cached) && (check || result.pruned.length === 0))
        return;
      progress.summary(result, check);
    } catch (error) {
      progress.listSharedFailures();
      last = String(error);
      if (last === before) return;
      report(error);
    }
    progress.say('Watching for changes.\n');
  };
  return loadWatch().keepBuilding(rebuild, builder);
}

/** V8 lets the heap grow to four times what is alive, and a long build would fill that with what entries leave behind. */
function restrainHeap(): void {
  const { setFlagsFromString } = require('node:v8') as typeof import('node:v8');
  setFlagsFromString('--heap-growing-percent=30');
  // Code caches are written at exit, and are good only under the flags that they were written with.
  process.prependListener('exit', () => setFlagsFromString('--heap-growing-percent=0'));
}
