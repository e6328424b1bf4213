/** Text that is not YAML, or that has no JSON equivalent. Lines count from the start of the whole stream. */
export class YamlError extends Error {
  constructor(line: number, cause: string) {
    super(`line ${line}: ${cause}`);
    this.name = 'YamlError';
  }
}

/** Far beyond real documents, and well within the JavaScript stack. */
export const MAXIMUM_DEPTH = 1000;

export function tooDeep(line: number): YamlError {
  return new YamlError(line, `collections are nested more than ${MAXIMUM_DEPTH} deep`);
}
