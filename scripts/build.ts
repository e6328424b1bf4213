// Builds everything in `dist`.

import { rmSync } from 'node:fs';
import { buildCommands } from './commands.ts';

rmSync('dist', { recursive: true, force: true });
await buildCommands();
