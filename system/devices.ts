// On Windows, names such as NUL and CON stand for devices. Node turns every path into a form in which they do not, and
// would make a file that few programs can open or delete.

/** Alone, as every version of Windows takes them; only NUL is a device in any folder. */
const RESERVED = /^(?:(CON|PRN|AUX|(?:COM|LPT)[1-9]|CONOUT\$)|(?:.*[\\/])?(NUL)):?$/i;
const DEVICE_PREFIX = '\\\\.\\';

/** The path by which Node can open the device that `path` names, if it names one. */
export function deviceOf(path: string, platform: string = process.platform): string | undefined {
  if (platform !== 'win32') return undefined;
  const [, name, nul] = RESERVED.exec(path) ?? [];
  if (name ?? nul) return DEVICE_PREFIX + (name ?? nul);
  // A pipe, say. After a drive's letter comes an ordinary file.
  return /^[\\/]{2}\.[\\/](?![a-z]:)/i.test(path) ? path : undefined;
}
