import { fstatSync, readdirSync } from 'node:fs';

/**
 * The descriptors from 3 on, each in its place, so that `/dev/fd/N` means the same in a child. Node's own pipes cannot
 * be told from the user's, and do no harm.
 */
export function furtherDescriptors(): (number | 'ignore')[] {
  let open: number[] = [];
  try {
    open = readdirSync('/dev/fd').map(Number).filter(canBePassedOn);
  } catch {}
  const places = Array.from({ length: Math.max(2, ...open) - 2 }, (_, index) => index + 3);
  return places.map((descriptor) => (open.includes(descriptor) ? descriptor : 'ignore'));
}

/** Not the event loop's descriptors, nor the one that listed the others. */
function canBePassedOn(descriptor: number): boolean {
  try {
    const stats = fstatSync(descriptor);
    return stats.isFile() || stats.isDirectory() || stats.isFIFO() || stats.isSocket() || stats.isCharacterDevice();
  } catch {
    return false;
  }
}
