// The entry of a build's subprocess. The first message sets it up, and each further one is a task.

import { childGuard } from '../../system/child.ts';
import { newService } from './renderer.ts';
import type { Setup, Task } from './task.ts';

process.once('message', ({ setup, limit }: { setup: Setup; limit?: number }) => {
  const serve = newService(setup, childGuard(limit, process.ppid));
  process.on('message', (task: Task) => process.send?.(serve(task)));
});
