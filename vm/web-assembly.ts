export { type Instance, instantiate } from '../compiler/portable/web-assembly.ts';

/** Starts something on first use. It is null from then on if that throws, as where WebAssembly is missing or refused. */
export function ifAvailable<Started>(start: () => Started): () => Started | null {
  let started: Started | null | undefined;
  return () => {
    if (started === undefined) {
      try {
        started = start();
      } catch {
        started = null;
      }
    }
    return started;
  };
}
