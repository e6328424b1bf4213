// The entry of the threads of `bytesonnet warm`.

import { Responder } from '../servers/warm/responder.ts';
import { serveTasks, type Task } from '../servers/warm/thread.ts';
import { runForCaller } from './warm-calls.ts';

export const answer: (task: Task) => void = serveTasks(new Responder(runForCaller));
