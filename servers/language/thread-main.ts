// The entry of a thread that analyses. It does one task at a time.

import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { describeError } from '../../workspace/describe-error.ts';
import { Context } from './context.ts';
import type { Order, Report } from './messages.ts';
import { LOG_LEVELS } from './settings.ts';
import { TASKS } from './tasks.ts';

/** A program may trace without end. */
const MOST_LINES = 100;

const port = parentPort as MessagePort;
const cancellation: Int32Array = workerData;
const report = (message: Report): void => port.postMessage(message);
let lineCount = 0;

const context: Context = new Context({
  isCancelled: () => Atomics.load(cancellation, 0) !== 0,
  log(level, line) {
    const isWanted = LOG_LEVELS.indexOf(level) <= LOG_LEVELS.indexOf(context.settings.logLevel);
    if (isWanted && lineCount++ < MOST_LINES) report({ kind: 'log', level, line });
  },
});

port.on('message', ({ name, input, settings, changes }: Order) => {
  let output: unknown = null;
  let error: string | null = null;
  lineCount = 0;
  try {
    context.settings = settings;
    for (const [uri, text] of changes) context.setText(uri, text);
    context.begin();
    output = TASKS[name](context, input as never);
  } catch (thrown) {
    error = describeError(thrown).trimEnd();
  }
  report({ kind: 'result', output, error, isExhausted: context.isExhausted });
});
report({ kind: 'ready' });
