import { type Tasks, tasks } from './tasks.ts';

self.onmessage = ({ data }: MessageEvent<{ task: keyof Tasks; input: never }>): void => {
  self.postMessage(tasks[data.task](data.input));
};
