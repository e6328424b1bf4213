import { checkInputFile, readInput } from './input.ts';
import type { Destination, Input, RenderOptions } from './render.ts';
import type { Settings } from './settings.ts';

/** What one call of `jsonnet` asks for. */
export interface Job extends Destination, RenderOptions {
  /** The file `-` is standard input. */
  readonly input: Input;
  readonly settings: Settings;
  readonly maxMemory?: number;
  /** Where to write a profile. */
  readonly profile?: string;
  /** Where to write a rule that lists the files read. */
  readonly depfile?: string;
  /** The folder in which results are kept. */
  readonly cache?: string;
}

export function inputOf(input: Input): Input {
  if (input === '-') return readInput(input);
  if (typeof input === 'string') checkInputFile(input);
  return input;
}
