// One run of `bytesonnet explain`.

import { parsePath } from '../../vm/values/paths.ts';
import { explanationOf } from '../explain.ts';
import type { EvaluateOptions } from '../options.ts';
import { fileProgram, snippetProgram } from '../vm.ts';
import { commandOptions, inputOf } from './job.ts';
import { withinMemory } from './memory.ts';
import { writeOutput } from './output.ts';
import type { Input } from './render.ts';
import { type Settings, setVariables } from './settings.ts';
import { UsageError } from './system-error.ts';
import { VM } from './vm.ts';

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
