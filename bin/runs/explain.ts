// One run of `bytesonnet explain`.

import { reportOf } from '../../api/explain/report.ts';
import { VM } from '../../api/node/vm.ts';
import type { EvaluateOptions } from '../../api/options.ts';
import { writeOutput } from '../../system/output.ts';
import { withinMemory } from '../../system/restart.ts';
import { UsageError } from '../../system/system-error.ts';
import { parsePath } from '../../vm/values/paths.ts';
import { inputOf } from '../../workspace/job.ts';
import type { Input } from '../../workspace/render.ts';
import { type Settings, setVariables } from '../../workspace/settings.ts';
import { commandOptions } from './evaluate.ts';

export interface Request {
  readonly input: Input;
  readonly path: string;
  readonly dialect: EvaluateOptions['dialect'];
  readonly settings: Settings;
  readonly maxMemory?: number;
  readonly all?: boolean;
  readonly json?: boolean;
}

/** Returns the exit code, or throws. */
export function explain({ dialect, settings, all = false, json = false, ...request }: Request): number {
  const path = parsePath(request.path);
  if (path === null) {
    throw new UsageError(`ERROR: ${request.path} is not a path such as spec.containers[0].labels["a.b/c"]`);
  }
  return withinMemory(request.maxMemory, (guard) => {
    const input = inputOf(request.input);
    const vm = setVariables(new VM(commandOptions(settings, guard)), settings);
    const answer = vm.answer({ input, path, dialect, wantsText: !json });
    const text = json ? `${JSON.stringify(answer.explanation, null, 2)}\n` : reportOf(answer, all);
    writeOutput(undefined, [Buffer.from(text)]);
  });
}
