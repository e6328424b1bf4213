/** The code of an error from the operating system, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null)?.code;
}

/** Its cause in words, such as "no such file or directory", without the call and the path that Node adds. */
export function reasonOf(error: unknown): string {
  if (codeOf(error) === 'EISDIR') return 'is a directory';
  const { message } = error as Error;
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

/** A fault in what the user asked for, or in the files around it. Its message says all that there is to say. */
export class UsageError extends Error {}
