// The commands beside `jsonnet`, which `bytesonnet warm` loads at the first call of one.

import type { Command } from 'commander';
import { newCommand } from './flags/command.ts';
import { defineDependencies } from './flags/dependencies.ts';
import { defineFormat } from './flags/format.ts';
import { defineLint } from './flags/lint.ts';

const TOOLS: Record<string, (command: Command) => Command> = {
  jsonnetfmt: defineFormat,
  'jsonnet-lint': defineLint,
  'jsonnet-deps': defineDependencies,
};

export function toolCalled(name: string): Command {
  return TOOLS[name](newCommand(name));
}
