export function listDependencies(
  _from: string,
  _paths: readonly string[],
  _load: (from: string, path: string) => { foundAt: string; text(): string },
  _canonical: (foundAt: string) => string,
): string[] {
  throw new Error('Dependencies cannot be listed.');
}
