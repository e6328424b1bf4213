// A command runs for a moment and is gone, and V8's defaults are for programs that stay.
//
// - Inlining makes optimised code a little faster, but so much slower to make that most of it comes too late.
// - Nearly all that a program allocates early stays alive, so the young generation should reach its full size at once.
//
// Changing when V8 optimises, dropping compiler passes, and serial or concurrent collection each gained nothing.

/** By V8's major version, since an unknown flag is complained of. Each set was measured; other versions are left alone. */
const FLAGS: Record<string, string> = {
  11: '--no-turbo-inlining --semi-space-growth-factor=32',
  13: '--no-maglev-inlining --no-turbo-inlining --semi-space-growth-factor=32',
};

interface Engine {
  setFlagsFromString(flags: string): void;
}

export function tuneEngine(): void {
  const major = Number.parseInt(process.versions.v8, 10);
  if (major in FLAGS) (major === 11 ? quickEngine() : (require('node:v8') as Engine)).setFlagsFromString(FLAGS[major]);
}

/** `node:v8` loads streams and more, which takes a tenth as long as starting Node. Node 20 has a shorter way. */
function quickEngine(): Engine {
  const { noDeprecation } = process;
  process.noDeprecation = true;
  try {
    return (process as unknown as { binding(name: 'v8'): Engine }).binding('v8');
  } catch {
    return { setFlagsFromString: () => {} };
  } finally {
    process.noDeprecation = noDeprecation;
  }
}
