// The entry of a build's subprocess. The first message sets it up, and each further one is a task.

import { childGuard } from '../../system/child.ts';
import { newService } from './renderer.ts';
import type { Briefing, Task } from './task.ts';

process.once('message', ({ briefing, limit }: { briefing: Briefing; limit?: number }) => {
  const serve = newService(briefing, childGuard(limit, process.ppid));
  process.on('message', (task: Task) => process.send?.(serve(task)));
});
