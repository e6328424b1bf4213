/** After this the evaluator stops itself, and says where it was. */
export const TIME_LIMIT_MS = 3000;

/** After this the page ends a worker that has not answered, as when one builtin takes all the time. */
export const PATIENCE_MS = 2 * TIME_LIMIT_MS;

export const LARGEST_OUTPUT = 8 * 2 ** 20;
