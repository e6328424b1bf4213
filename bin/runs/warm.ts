// One run of `bytesonnet warm`.

import { join } from 'node:path';
import { Responder } from '../../servers/warm/responder.ts';
import { runWarm } from '../../servers/warm/warm.ts';
import { runForCaller } from '../warm-calls.ts';

export function warm(words: readonly string[], jobs: number | undefined): Promise<number> {
  return runWarm(words, {
    jobs,
    responder: new Responder(runForCaller),
    threadFile: require.resolve('../warm-thread.ts'),
    // This file runs from the folder of the bundles.
    scriptOf: (command) => join(__dirname, '..', `${command}.cjs`),
  });
}
