/** One word of a POSIX shell, whatever characters the text has. */
export function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
