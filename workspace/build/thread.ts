// The entry of a build's threads.

import { workerData } from 'piscina';
import { heapGuard } from '../../system/memory.ts';
import { newService } from './renderer.ts';
import type { Reply, Task } from './task.ts';

const serve = newService(workerData, heapGuard());

export function renderAll(tasks: readonly Task[]): Reply[] {
  return tasks.map(serve);
}
