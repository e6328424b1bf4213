/** Shows what is running, on one line of a terminal. A log gets only the lines that are marked as lasting. */
export function showProgress(text: string, lasting: boolean = false): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text.slice(0, process.stderr.columns - 1)}`);
  else if (lasting) console.error(text);
}
