// One run of `bytesonnet explain`.

import { explanationOf } from '../../api/explain.ts';
import { VM } from '../../api/node/vm.ts';
import type { EvaluateOptions } from '../../api/options.ts';
import { fileProgram, snippetProgram } from '../../api/vm.ts';
import { writeOutput } from '../../system/output.ts';
import { withinMemory } from '../../system/restart.ts';
import { UsageError } from '../../system/system-error.ts';
import { parsePath } from '../../vm/values/paths.ts';
import { inputOf } from '../../workspace/job.ts';
import type { Input } from '../../workspace/render.ts';
import { type Settings, setVariables } from '../../workspace/settings.ts';
import { commandOptions } from './evaluate.ts';

export interface Question {
  readonly input: Input;
  readonly path: string;
  readonly dialect: EvaluateOptions['dialect'];
  readonly settings: Settings;
  readonly maxMemory?: number;
}

/** Returns the exit code, or throws. */
export function explain({ dialect, settings, ...question }: Question): number {
  const path = parsePath(question.path);
  if (path === null) {
    throw new UsageError(`ERROR: ${question.path} is not a path such as spec.containers[0].labels["a.b/c"]`);
  }
  return withinMemory(question.maxMemory, (guard) => {
    const input = inputOf(question.input);
    const vm = setVariables(new VM({ ...commandOptions(settings, guard), keepsOrigins: true }), settings);
    const program =
      typeof input === 'string'
        ? fileProgram(input, { dialect })
        : snippetProgram(input.text, { name: input.name, dialect });
    writeOutput(undefined, [Buffer.from(vm.run(program, explanationOf(path, settings)))]);
  });
}
